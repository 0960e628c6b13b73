"""The best k-move in O(n^(⌊k/2⌋+1)) time, for k from 4 to 9. docs/tandem.md has the idea and the proof."""
