#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/box.hpp"

namespace tomomesh {

/// A bounding volume hierarchy of numbered items: eight children to a node, built by median cuts,
/// in single precision. It can follow a mesh as it is edited. A query may report an item that is
/// just out of reach, but never misses one. Queries may run in parallel; changes may not.
class BoxTree {
public:
    using Item = std::uint32_t;
    using Place = std::uint32_t;  // an item's slot: node * width + child

    BoxTree() : BoxTree(std::vector<Box>{}) {}

    /// Item i has box i. Empty boxes are left out.
    explicit BoxTree(const std::vector<Box>& boxes);

    /// Adds an item beside the place `near`. The closer the item at that place is in space, the
    /// faster later queries are.
    void insert(Item item, const Box& box, Place near);
    Place place_of(Item item) const { return places_[item]; }
    void erase(Item item);
    void update(Item item, const Box& box);

    /// Updates every item in parallel, and refits the nodes' boxes tightly round the items.
    void update_all(const std::function<Box(Item)>& box_of);

    /// Calls `visit(item)` for each item that overlaps the box, and stops when a call returns true.
    /// Returns whether any call did.
    template <class Visit>
    bool any(const Box& box, const Visit& visit) const;

    /// Finds the overlapping pairs in which at least one item is `chosen`, much faster than a query
    /// for each item would.
    ///
    /// Calls `visit(items, count, found)` in parallel. The first `count` items are chosen and lie
    /// close together. The visitor must pair each of these with every later item in the list. Every
    /// overlapping pair then comes up exactly once, along with some pairs that do not overlap.
    /// Returns all that the visitor appended to `found`, in an order that depends on the tree
    /// alone.
    template <class T, class Chosen, class Visit>
    std::vector<T> collect_overlaps(const Chosen& chosen, const Visit& visit) const;

    /// Calls `visit(item)` for the boxes within reach of the point, roughly nearest first. The
    /// visitor may lower `squared_reach`, and a negative value ends the search.
    template <class Visit>
    void search(const Vec3& point, const double& squared_reach, const Visit& visit) const;

    /// Calls `visit(item)` for the boxes that the ray meets within `reach`, which may be lowered.
    /// Precondition: the direction has unit length.
    template <class Visit>
    void cast(const Vec3& start, const Vec3& direction, const double& reach,
              const Visit& visit) const;

private:
    static constexpr std::uint32_t width = 8;
    static constexpr std::uint32_t item_flag = 1U << 31U;
    static constexpr std::uint32_t none = ~0U;

    using Lanes = float __attribute__((vector_size(16)));
    using Mask = int __attribute__((vector_size(16)));
    using Point = std::array<float, 3>;
    struct Bounds {
        Point low;
        Point high;
    };
    static const Bounds empty_bounds;
    struct Entry;

    /// The boxes of eight children, laid out so that four are tested in one instruction.
    struct Node {
        std::array<std::array<Lanes, 3>, 2> low;
        std::array<std::array<Lanes, 3>, 2> high;
        std::array<std::uint32_t, width> child;
        Place parent;
    };

    static unsigned bits(Mask m) {
#ifdef __SSE__
        return static_cast<unsigned>(__builtin_ia32_movmskps(std::bit_cast<Lanes>(m)));
#else
        const Mask b = m & Mask{1, 2, 4, 8};
        return static_cast<unsigned>(b[0] | b[1] | b[2] | b[3]);
#endif
    }

    /// Returns a mask with a bit set for each child whose box overlaps the query.
    static unsigned overlapping(const Node& node, const Bounds& query) {
        unsigned hits = 0;
        for (std::size_t half = 0; half < 2; ++half) {
            const auto& low = node.low[half];
            const auto& high = node.high[half];
            hits |= bits((low[0] <= query.high[0]) & (low[1] <= query.high[1]) &
                         (low[2] <= query.high[2]) & (high[0] >= query.low[0]) &
                         (high[1] >= query.low[1]) & (high[2] >= query.low[2]))
                    << (4 * half);
        }
        return hits;
    }

    /// A subset of the items of one node, as a mask with a bit for each child.
    struct Leaves {
        std::uint32_t node;
        unsigned items;
    };
    unsigned items_in(std::uint32_t node) const;
    void find_leaves(const Leaves& near, std::vector<Leaves>& found) const;

    template <class Visit>
    bool any_below(const Node& node, const Bounds& query, const Visit& visit) const;
    template <class Measure, class Limit, class Visit>
    void descend(const Node& node, const Measure& measure, const Limit& limit,
                 const Visit& visit) const;

    Point local(const Vec3& p) const {
        const Vec3 q = scale_ * (p - origin_);
        return {static_cast<float>(q.x), static_cast<float>(q.y), static_cast<float>(q.z)};
    }

    /// Rounding is monotonic, so boxes that overlap in double precision also overlap as floats.
    Bounds local(const Box& box) const { return {local(box.low), local(box.high)}; }

    std::uint32_t add_node(Place parent);
    Bounds build(std::uint32_t node, Entry* begin, Entry* end, const std::vector<Box>& boxes);
    Bounds refit(std::uint32_t node, int depth, const std::function<Box(Item)>& box_of);
    Bounds bounds_at(Place place) const;
    void set_bounds(Place place, const Bounds& bounds);
    void put(Place place, Item item, const Bounds& bounds);
    void enlarge_above(Place place, const Bounds& bounds);

    /// This margin covers rounding in distances. It is in local coordinates, where the box round
    /// the initial items has a diagonal of 1.
    static constexpr float slack = 1e-6F;
    static constexpr double reach_margin = 1.0001;  // covers rounding in a query's reach

    Vec3 origin_;
    double scale_ = 1;
    std::vector<Node> nodes_;
    std::vector<Place> places_;
};

template <class Visit>
bool BoxTree::any_below(const Node& node, const Bounds& query, const Visit& visit) const {
    for (unsigned hits = overlapping(node, query); hits != 0; hits &= hits - 1) {
        const std::uint32_t child = node.child[static_cast<std::size_t>(std::countr_zero(hits))];
        if (child == none) continue;
        if ((child & item_flag) != 0 ? visit(child & ~item_flag)
                                     : any_below(nodes_[child], query, visit)) {
            return true;
        }
    }
    return false;
}

template <class Visit>
bool BoxTree::any(const Box& box, const Visit& visit) const {
    return any_below(nodes_[0], local(box), visit);
}

template <class T, class Chosen, class Visit>
std::vector<T> BoxTree::collect_overlaps(const Chosen& chosen, const Visit& visit) const {
    const auto for_each_item = [this](const Leaves& leaves, const auto& call) {
        for (unsigned rest = leaves.items; rest != 0; rest &= rest - 1) {
            const auto slot = static_cast<std::uint32_t>(std::countr_zero(rest));
            call(nodes_[leaves.node].child[slot] & ~item_flag, slot);
        }
    };
    std::vector<std::uint8_t> choice(nodes_.size());
    parallel_for(nodes_.size(), [&](std::size_t i) {
        const auto node = static_cast<std::uint32_t>(i);
        for_each_item({node, items_in(node)}, [&](Item item, std::uint32_t slot) {
            if (chosen(item)) choice[i] |= static_cast<std::uint8_t>(1U << slot);
        });
    });
    const auto in_node = [&](std::size_t i, std::vector<T>& found) {
        const Leaves own{static_cast<std::uint32_t>(i), choice[i]};
        if (own.items == 0) return;
        thread_local std::vector<Leaves> near;
        thread_local std::vector<Item> list;
        list.clear();
        const auto add = [](Item item, std::uint32_t) { list.push_back(item); };
        for_each_item(own, add);
        const std::size_t count = list.size();
        find_leaves(own, near);
        for (const auto& [node, items] : near)
            for_each_item({node, node <= i ? items & ~unsigned{choice[node]} : items}, add);
        visit(std::span<const Item>(list), count, found);
    };
    // A task takes this many nodes, which hold about as many items as a default block of
    // `parallel_for`.
    constexpr std::size_t block = 64;
    return parallel_collect<T>(nodes_.size(), in_node, block);
}

template <class Measure, class Limit, class Visit>
void BoxTree::descend(const Node& node, const Measure& measure, const Limit& limit,
                      const Visit& visit) const {
    const std::array<Lanes, 2> halves{measure(node.low[0], node.high[0]),
                                      measure(node.low[1], node.high[1])};
    const auto away = std::bit_cast<std::array<float, width>>(halves);
    const float first_limit = limit();
    unsigned hits = bits(halves[0] <= first_limit) | bits(halves[1] <= first_limit) << 4U;
    while (hits != 0) {
        auto best = static_cast<std::size_t>(std::countr_zero(hits));
        for (unsigned rest = hits & (hits - 1); rest != 0; rest &= rest - 1) {
            const auto i = static_cast<std::size_t>(std::countr_zero(rest));
            best = away[i] < away[best] ? i : best;
        }
        if (away[best] > limit()) return;
        hits &= ~(1U << best);
        const std::uint32_t child = node.child[best];
        if (child == none) continue;
        if ((child & item_flag) != 0) {
            visit(child & ~item_flag);
        } else {
            descend(nodes_[child], measure, limit, visit);
        }
    }
}

template <class Visit>
void BoxTree::search(const Vec3& point, const double& squared_reach, const Visit& visit) const {
    const Point p = local(point);
    const auto measure = [&](const auto& low, const auto& high) {
        Lanes sum{};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Lanes below = low[axis] - p[axis];
            const Lanes above = p[axis] - high[axis];
            const Lanes gap = (below > above ? below : above) - slack;
            sum += gap > 0 ? gap * gap : Lanes{};
        }
        return sum;
    };
    const double factor = scale_ * scale_ * reach_margin;
    descend(nodes_[0], measure, [&] { return static_cast<float>(squared_reach * factor); }, visit);
}

template <class Visit>
void BoxTree::cast(const Vec3& start, const Vec3& direction, const double& reach,
                   const Visit& visit) const {
    // The inverse direction and the reach are clamped to stay finite as floats. Zero times an
    // infinite inverse would be NaN, and an infinite reach would admit boxes that the ray misses.
    constexpr double largest_inverse = 1e20;
    static constexpr double longest_reach = 1e30;
    const Point p = local(start);
    Point inverse{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        inverse[axis] =
            static_cast<float>(std::clamp(1 / direction[axis], -largest_inverse, largest_inverse));
    }
    const auto measure = [&](const auto& low, const auto& high) {
        constexpr float missed = std::numeric_limits<float>::infinity();
        Lanes enter{};
        Lanes leave = Lanes{} + missed;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Lanes a = (low[axis] - slack - p[axis]) * inverse[axis];
            const Lanes b = (high[axis] + slack - p[axis]) * inverse[axis];
            const Lanes first = inverse[axis] > 0 ? a : b;
            const Lanes last = inverse[axis] > 0 ? b : a;
            enter = first > enter ? first : enter;
            leave = last < leave ? last : leave;
        }
        return enter <= leave ? enter : Lanes{} + missed;
    };
    const auto limit = [&] {
        return static_cast<float>(std::min(reach * scale_ * reach_margin, longest_reach));
    };
    descend(nodes_[0], measure, limit, visit);
}

}  // namespace tomomesh
