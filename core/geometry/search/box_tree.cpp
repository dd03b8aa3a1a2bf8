#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh {
namespace {

constexpr float float_infinity = std::numeric_limits<float>::infinity();

template <class Bounds>
void enlarge_bounds(Bounds& all, const Bounds& part) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        all.low[axis] = std::min(all.low[axis], part.low[axis]);
        all.high[axis] = std::max(all.high[axis], part.high[axis]);
    }
}

/// Does what std::nth_element does, but without branching on the keys, since the processor cannot
/// predict such branches.
template <class Entry>
void select_nth(Entry* begin, Entry* nth, Entry* end, std::size_t axis) {
    constexpr std::ptrdiff_t few_entries = 6;  // too few to choose a pivot from
    constexpr int most_passes = 24;  // enough unless the keys are equal, or the pivots unlucky
    for (int pass = 0; end - begin > few_entries && pass < most_passes; ++pass) {
        const std::ptrdiff_t quarter = (end - begin) / 4;
        const float a = begin[quarter].centre(axis);
        const float b = begin[2 * quarter].centre(axis);
        const float pivot =
            std::clamp(begin[3 * quarter].centre(axis), std::min(a, b), std::max(a, b));
        Entry* split = begin;
        for (Entry* at = begin; at != end; ++at) {
            const Entry entry = *at;
            *at = *split;
            *split = entry;
            split += entry.centre(axis) < pivot;
        }
        if (split == nth) return;
        if (split == begin) break;
        (split < nth ? begin : end) = split;
    }
    std::nth_element(begin, nth, end, [axis](const Entry& a, const Entry& b) {
        return a.centre(axis) < b.centre(axis);
    });
}

/// The number of entries that go below each child of a node with `count` entries. It is a power of
/// `width`, and the last child may get fewer.
std::ptrdiff_t run_length(std::ptrdiff_t count, std::ptrdiff_t width) {
    std::ptrdiff_t run = 1;
    while (run * width < count) run *= width;
    return run;
}

/// Reorders the entries so that those below each node lie close together, by median cuts.
template <class Entry>
void sort_into_nodes(Entry* begin, Entry* end, std::ptrdiff_t width) {
    constexpr std::ptrdiff_t least_parallel_entries = 4096;  // fewer do not repay a task
    constexpr std::ptrdiff_t axis_samples = 64;  // entries; enough to tell the widest axis
    const std::ptrdiff_t run = run_length(end - begin, width);
    if (run == 1) return;
    const std::ptrdiff_t runs = (end - begin + run - 1) / run;
    std::array<float, 3> low{float_infinity, float_infinity, float_infinity};
    std::array<float, 3> high{-float_infinity, -float_infinity, -float_infinity};
    const std::ptrdiff_t stride = 1 + (end - begin) / axis_samples;
    for (std::ptrdiff_t i = 0; i < end - begin; i += stride) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            low[axis] = std::min(low[axis], begin[i].centre(axis));
            high[axis] = std::max(high[axis], begin[i].centre(axis));
        }
    }
    std::size_t widest = 0;
    for (std::size_t axis = 1; axis < 3; ++axis) {
        if (high[axis] - low[axis] > high[widest] - low[widest]) widest = axis;
    }
    Entry* middle = begin + runs / 2 * run;
    select_nth(begin, middle, end, widest);
    const auto first = [&] { sort_into_nodes(begin, middle, width); };
    const auto second = [&] { sort_into_nodes(middle, end, width); };
    if (end - begin >= least_parallel_entries) return parallel_invoke(first, second);
    first();
    second();
}

}  // namespace

const BoxTree::Bounds BoxTree::empty_bounds{{float_infinity, float_infinity, float_infinity},
                                            {-float_infinity, -float_infinity, -float_infinity}};

struct BoxTree::Entry {
    Point middle;
    Item item;

    float centre(std::size_t axis) const { return middle[axis]; }
};

BoxTree::BoxTree(const std::vector<Box>& boxes) : places_(boxes.size(), none) {
    Box all;
    for (const Box& box : boxes) all.add(box);
    if (all.diagonal() > 0) {
        origin_ = all.centre();
        scale_ = 1 / all.diagonal();
    }
    std::vector<Entry> entries;
    entries.reserve(boxes.size());
    for (Item i = 0; i < boxes.size(); ++i) {
        if (!boxes[i].empty()) entries.push_back({local(boxes[i].centre()), i});
    }
    nodes_.reserve(entries.size() / (width - 2) + 1);
    sort_into_nodes(entries.data(), entries.data() + entries.size(), width);
    build(add_node(none), entries.data(), entries.data() + entries.size(), boxes);
}

std::uint32_t BoxTree::add_node(Place parent) {
    Node& node = nodes_.emplace_back();
    for (auto& half : node.low) half.fill(Lanes{} + float_infinity);
    for (auto& half : node.high) half.fill(Lanes{} - float_infinity);
    node.child.fill(none);
    node.parent = parent;
    return static_cast<std::uint32_t>(nodes_.size() - 1);
}

BoxTree::Bounds BoxTree::build(std::uint32_t node, Entry* begin, Entry* end,
                               const std::vector<Box>& boxes) {
    const std::ptrdiff_t run = run_length(end - begin, width);
    Bounds all = empty_bounds;
    for (Place place = node * width; begin < end; ++place) {
        Entry* stop = begin + std::min(run, end - begin);
        if (stop - begin == 1) {
            put(place, begin->item, local(boxes[begin->item]));
        } else {
            const std::uint32_t child = add_node(place);
            nodes_[node].child[place % width] = child;
            set_bounds(place, build(child, begin, stop, boxes));
        }
        enlarge_bounds(all, bounds_at(place));
        begin = stop;
    }
    return all;
}

BoxTree::Bounds BoxTree::bounds_at(Place place) const {
    const Node& node = nodes_[place / width];
    Bounds bounds{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        bounds.low[axis] = node.low[place % width / 4][axis][place % 4];
        bounds.high[axis] = node.high[place % width / 4][axis][place % 4];
    }
    return bounds;
}

unsigned BoxTree::items_in(std::uint32_t node) const {
    const auto children = std::bit_cast<std::array<Mask, 2>>(nodes_[node].child);
    return bits(children[0] < -1) | bits(children[1] < -1) << 4U;  // flagged, and not `none`
}

void BoxTree::find_leaves(const Leaves& near, std::vector<Leaves>& found) const {
    Bounds query = empty_bounds;
    for (std::uint32_t slot = 0; slot < width; ++slot) {
        if ((near.items >> slot & 1U) != 0)
            enlarge_bounds(query, bounds_at(near.node * width + slot));
    }
    // `found` also serves as the queue of nodes that are still to be searched.
    found.assign(1, {0, 0});
    for (std::size_t i = 0; i < found.size(); ++i) {
        const Node& node = nodes_[found[i].node];
        const unsigned hits = overlapping(node, query);
        const unsigned items = found[i].items = hits & items_in(found[i].node);
        for (unsigned rest = hits & ~items; rest != 0; rest &= rest - 1) {
            const std::uint32_t child =
                node.child[static_cast<std::size_t>(std::countr_zero(rest))];
            if (child != none) found.push_back({child, 0});
        }
    }
}

void BoxTree::set_bounds(Place place, const Bounds& bounds) {
    Node& node = nodes_[place / width];
    for (std::size_t axis = 0; axis < 3; ++axis) {
        node.low[place % width / 4][axis][place % 4] = bounds.low[axis];
        node.high[place % width / 4][axis][place % 4] = bounds.high[axis];
    }
}

void BoxTree::put(Place place, Item item, const Bounds& bounds) {
    if (item >= places_.size()) places_.resize(item + 1, none);
    places_[item] = place;
    nodes_[place / width].child[place % width] = item | item_flag;
    set_bounds(place, bounds);
}

void BoxTree::enlarge_above(Place place, const Bounds& bounds) {
    for (place = nodes_[place / width].parent; place != none;
         place = nodes_[place / width].parent) {
        const Bounds before = bounds_at(place);
        Bounds after = before;
        enlarge_bounds(after, bounds);
        if (after.low == before.low && after.high == before.high) return;
        set_bounds(place, after);
    }
}

void BoxTree::insert(Item item, const Box& box, Place near) {
    const auto& children = nodes_[near / width].child;
    const auto vacant = static_cast<Place>(std::ranges::find(children, none) - children.begin());
    Place place = near / width * width + vacant;
    if (vacant == width) {
        // The node is full: its child at `near` moves down into a new node, beside the item.
        const std::uint32_t moved = children[near % width];
        const std::uint32_t node = add_node(near);
        nodes_[near / width].child[near % width] = node;
        place = node * width;
        nodes_[node].child[0] = moved;
        set_bounds(place, bounds_at(near));
        ((moved & item_flag) != 0 ? places_[moved & ~item_flag] : nodes_[moved].parent) = place;
        ++place;
    }
    const Bounds bounds = local(box);
    put(place, item, bounds);
    enlarge_above(place, bounds);
}

void BoxTree::erase(Item item) {
    const Place place = places_[item];
    nodes_[place / width].child[place % width] = none;
    set_bounds(place, empty_bounds);
}

void BoxTree::update(Item item, const Box& box) {
    const Bounds bounds = local(box);
    set_bounds(places_[item], bounds);
    enlarge_above(places_[item], bounds);
}

void BoxTree::update_all(const std::function<Box(Item)>& box_of) {
    refit(0, 0, box_of);
}

BoxTree::Bounds BoxTree::refit(std::uint32_t node, int depth,
                               const std::function<Box(Item)>& box_of) {
    constexpr int parallel_levels = 2;  // give up to 64 tasks; deeper ones would be too small
    std::array<Bounds, width> parts{};
    const auto measure = [&](std::size_t i) {
        const std::uint32_t child = nodes_[node].child[i];
        parts[i] = child == none              ? empty_bounds
                   : (child & item_flag) != 0 ? local(box_of(child & ~item_flag))
                                              : refit(child, depth + 1, box_of);
    };
    if (depth < parallel_levels) {
        parallel_for(width, measure, 1);
    } else {
        for (std::size_t i = 0; i < width; ++i) measure(i);
    }
    Bounds all = parts[0];
    for (std::uint32_t i = 0; i < width; ++i) {
        set_bounds(node * width + i, parts[i]);
        enlarge_bounds(all, parts[i]);
    }
    return all;
}

}  // namespace tomomesh
