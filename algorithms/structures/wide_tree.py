"""B+ trees whose nodes are searched by one vector comparison, so that a descent misses the cache only a few times.

An item has a number, a value, a key and a stop. The last two rise along the tree, and it can be searched by either.
 An inner node repeats those of each child's last item.
A full node splits in half, and a node leaves the tree only when it is empty. So after n inserts a tree has O(log n)
levels, whatever was removed. All trees share one pool of nodes.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline
from finetsp.algorithms.runtime.layout import aligned_empty
from finetsp.algorithms.runtime.simd import NODE_WIDTH, count_below, prefetch, shift_in

NONE = -1
HALF = NODE_WIDTH // 2
# Unused entries have infinite keys and stops. A leaf's children are its items' numbers.
_NODE = np.dtype(
    [
        ("keys", "f8", NODE_WIDTH),
        ("stops", "f8", NODE_WIDTH),
        ("values", "f8", NODE_WIDTH),
        ("children", "i4", NODE_WIDTH),
        ("before", "i8"),  # A leaf's neighbours.
        ("after", "i8"),
        ("padding", "i8", 14),  # To an odd number of whole cache lines.
    ]
)
_USED_LINES = 8
TREE = [("root", "i4"), ("height", "i4")]  # The fields of a record that owns a tree. Leaves are on level 0.
_MOST_LEVELS = 16
_LARGE_HEIGHT = 3  # From about a thousand items on.
_CURSOR = np.dtype([("nodes_used", "i8"), ("nodes", "i8", _MOST_LEVELS), ("places", "i8", _MOST_LEVELS)])
# If each tree gets HALF inserts or more, so does each leaf. There are at most half as many inner nodes as leaves.
_INSERTS_PER_NODE = 5
BYTES_PER_INSERT = _NODE.itemsize // _INSERTS_PER_NODE


class Item(NamedTuple):
    key: float
    stop: float
    value: float
    number: int


class Forest(NamedTuple):
    nodes: Array
    cursor: Any  # One record: by level, the way down to the entry that was last sought.


def new_forest(inserts: int) -> Forest:
    return Forest(aligned_empty(inserts // _INSERTS_PER_NODE + 1, _NODE), np.zeros(1, _CURSOR)[0])


@inline
def _size(node: Any) -> int:
    return count_below(node.keys, np.inf)


@inline
def _new_node(forest: Forest) -> int:
    number = forest.cursor.nodes_used
    forest.cursor.nodes_used += 1
    forest.nodes[number].keys[:] = np.inf
    forest.nodes[number].stops[:] = np.inf
    forest.nodes[number].before = forest.nodes[number].after = NONE
    return number


@inline
def plant(forest: Forest, tree: Any) -> None:
    tree.root, tree.height = _new_node(forest), 0


# An item's *slot* is its leaf times NODE_WIDTH, plus its place there. It is valid until the tree changes.


@inline
def item_in(forest: Forest, slot: int) -> Item:
    leaf, place = forest.nodes[np.uint64(slot) // np.uint64(NODE_WIDTH)], slot & (NODE_WIDTH - 1)
    return Item(leaf.keys[place], leaf.stops[place], leaf.values[place], as_index(leaf.children[place]))


@inline
def slot_before(forest: Forest, slot: int) -> int:
    if slot % NODE_WIDTH:
        return slot - 1
    leaf = forest.nodes[slot // NODE_WIDTH].before
    return NONE if leaf == NONE else leaf * NODE_WIDTH + _size(forest.nodes[leaf]) - 1


@inline
def slot_after(forest: Forest, slot: int) -> int:
    leaf = forest.nodes[slot // NODE_WIDTH]
    if leaf.keys[slot % NODE_WIDTH + 1] < np.inf:  # No node stays full, so there is a next place.
        return slot + 1
    return NONE if leaf.after == NONE else leaf.after * NODE_WIDTH


@inline
def _leaf_for(forest: Forest, tree: Any, wanted: float, by_stop: bool) -> int:
    number = as_index(tree.root)
    for _ in range(tree.height):
        node = forest.nodes[np.uint64(number)]
        place = count_below(node.stops, wanted) if by_stop else min(count_below(node.keys, wanted), _size(node) - 1)
        number = as_index(node.children[np.uint64(place)])
    return number


@inline
def slot_at_stop(forest: Forest, tree: Any, wanted: float) -> int:
    """Of the first item whose stop is not below this one. The last item's stop must be infinite."""
    leaf = _leaf_for(forest, tree, wanted, True)
    return leaf * NODE_WIDTH + count_below(forest.nodes[np.uint64(leaf)].stops, wanted)


@inline
def expect(forest: Forest, tree: Any, wanted: float, by_stop: bool) -> None:
    """Start loading the leaf that a search will soon need. The far fewer inner nodes stay in the cache."""
    if tree.height >= _LARGE_HEIGHT:
        leaf = forest.nodes[np.uint64(_leaf_for(forest, tree, wanted, by_stop))]
        for line in range(_USED_LINES):
            prefetch(leaf.keys, 8 * line)


@inline
def seek(forest: Forest, tree: Any, key: float) -> tuple[int, int]:
    """Put the cursor in the key's place. Returns the slots of the last item below it and of the next, or NONE."""
    cursor, number = forest.cursor, as_index(tree.root)
    for level in range(tree.height, 0, -1):
        node = forest.nodes[np.uint64(number)]
        place = min(count_below(node.keys, key), _size(node) - 1)
        cursor.nodes[level], cursor.places[level] = number, place
        number = as_index(node.children[np.uint64(place)])
    leaf = forest.nodes[np.uint64(number)]
    place = count_below(leaf.keys, key)
    cursor.nodes[0], cursor.places[0] = number, place
    slot = number * NODE_WIDTH + place
    return slot_before(forest, slot), slot if place < _size(leaf) else NONE


@inline
def _repeat_upward(forest: Forest, tree: Any, lowest: int) -> None:
    """Tell the nodes above the cursor's node on this level what its last item now is."""
    cursor = forest.cursor
    for level in range(lowest, tree.height):
        node, parent = forest.nodes[cursor.nodes[level]], forest.nodes[cursor.nodes[level + 1]]
        last, place = _size(node) - 1, cursor.places[level + 1]
        parent.keys[place], parent.stops[place] = node.keys[last], node.stops[last]


@inline
def _put(node: Any, place: int, key: float, stop: float, child: int) -> None:
    shift_in(node.keys, place, key)
    shift_in(node.stops, place, stop)
    shift_in(node.children, place, np.int32(child))


@helper
def _split_upward(forest: Forest, tree: Any) -> None:
    """Split the cursor's leaf, which is full, and then each node above it that this fills."""
    cursor, level = forest.cursor, 0
    while _size(forest.nodes[cursor.nodes[level]]) == NODE_WIDTH:
        low, number = forest.nodes[cursor.nodes[level]], _new_node(forest)
        high = forest.nodes[number]
        for place in range(HALF):
            high.keys[place], low.keys[HALF + place] = low.keys[HALF + place], np.inf
            high.stops[place], low.stops[HALF + place] = low.stops[HALF + place], np.inf
            high.values[place], high.children[place] = low.values[HALF + place], low.children[HALF + place]
        if level == 0:
            high.before, high.after, low.after = cursor.nodes[0], low.after, number
            if high.after != NONE:
                forest.nodes[high.after].before = number
        if level == tree.height:
            tree.root, tree.height = _new_node(forest), level + 1
            cursor.nodes[level + 1], cursor.places[level + 1] = tree.root, 0
            forest.nodes[tree.root].children[0] = cursor.nodes[level]
        level += 1
        parent, place = forest.nodes[cursor.nodes[level]], cursor.places[level]
        parent.keys[place], parent.stops[place] = low.keys[HALF - 1], low.stops[HALF - 1]
        _put(parent, place + 1, high.keys[HALF - 1], high.stops[HALF - 1], number)


@inline
def insert_at_cursor(forest: Forest, tree: Any, item: Item) -> None:
    """Insert an item in the place that `seek` found for its key. The cursor is then spent."""
    leaf, place = forest.nodes[forest.cursor.nodes[0]], forest.cursor.places[0]
    size = _size(leaf)
    _put(leaf, place, item.key, item.stop, item.number)
    shift_in(leaf.values, place, item.value)
    if place == size:
        _repeat_upward(forest, tree, 0)
    if size + 1 == NODE_WIDTH:
        _split_upward(forest, tree)


@inline
def set_stop_before_cursor(forest: Forest, stop: float) -> bool:
    """Change the stop of the item before the place of an insert, if it is in the same leaf. Returns whether it is."""
    place = forest.cursor.places[0]
    if place:
        forest.nodes[forest.cursor.nodes[0]].stops[place - 1] = stop
    return place > 0


@helper
def replace(forest: Forest, tree: Any, item: Item) -> None:
    """Overwrite the item that has this one's key."""
    seek(forest, tree, item.key)
    leaf, place = forest.nodes[forest.cursor.nodes[0]], forest.cursor.places[0]
    leaf.stops[place], leaf.values[place], leaf.children[place] = item.stop, item.value, item.number
    _repeat_upward(forest, tree, 0)


@helper
def remove(forest: Forest, tree: Any, key: float) -> None:
    """Remove the item with this key, which is not the only one."""
    seek(forest, tree, key)
    for level in range(tree.height + 1):
        node = forest.nodes[forest.cursor.nodes[level]]
        last = _size(node) - 1
        for place in range(forest.cursor.places[level], last):
            node.keys[place], node.stops[place] = node.keys[place + 1], node.stops[place + 1]
            node.values[place], node.children[place] = node.values[place + 1], node.children[place + 1]
        node.keys[last] = node.stops[last] = np.inf
        if last:
            _repeat_upward(forest, tree, level)
            return
        if node.before != NONE:
            forest.nodes[node.before].after = node.after
        if node.after != NONE:
            forest.nodes[node.after].before = node.before
