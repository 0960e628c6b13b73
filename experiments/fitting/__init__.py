"""The statistics of one series: claims, slopes, verdicts and names. The workflow and `fit` both use them."""
