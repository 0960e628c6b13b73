"""Which sizes count."""

MIN_SIZES = 5
OVERHEAD_FACTOR = 4  # A size is fitted only if it costs this many times the overhead, which is then subtracted.
