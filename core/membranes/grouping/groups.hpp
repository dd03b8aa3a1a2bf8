#pragma once

#include <map>
#include <memory>

#include "tomomesh/membranes/bending/seen_wall.hpp"

namespace tomomesh::membranes {

/// One sheet runs along another if more than this share of its area faces the other. A smaller
/// share may come from a view through a gap.
inline constexpr double along_share = 0.25;

/// The gap of a slit is at most this share of the slit's width. The gap of a double membrane is at
/// most this share of its body's radius.
inline constexpr double widest_gap = 0.4;

/// How one group of sides lies relative to another. All fields but `rims` are integrals over the
/// area of the first group.
struct Relation {
    double backing = 0;  // area whose back belongs to the other group
    double viewing = 0;  // area whose normal meets the other group first
    double facing = 0;   // the part of `viewing` where the two groups are parallel
    double depth = 0;    // the distance between the groups, integrated over `facing`
    double rims = 0;     // pairs of rim sites that head for each other, weighted by nearness

    Relation& operator+=(const Relation& other) {
        return *this = {backing + other.backing, viewing + other.viewing, facing + other.facing,
                        depth + other.depth, rims + other.rims};
    }
    double gap() const { return depth / facing; }
};

/// Sides of membranes that look into one space, as the wall of a body that would fill that space.
struct Group {
    std::vector<std::uint32_t> sides{};
    Key key{};
    WallMoments moments{};
    std::map<RegionId, double> labels{};  // the area of each membrane label
    std::map<std::uint32_t, Relation> relations{};

    RegionId label() const;
    Relation to(std::uint32_t other) const {
        const auto found = relations.find(other);
        return found == relations.end() ? Relation{} : found->second;
    }
};

/// The sides of all membranes, in groups that grow by joining. A group has the number of one of
/// its sides.
class Groups {
public:
    /// Each side starts as a group of its own.
    Groups(const MidSurface& mid, Memo& memo, const Progress& progress);

    const Group& operator[](std::uint32_t group) const { return groups_[group]; }
    std::uint32_t of_side(std::uint32_t side) const { return owners_[side]; }

    /// The groups that are large enough to have a shape, by rising number.
    std::vector<std::uint32_t> all() const;

    /// The group that holds the largest part of this group's back.
    std::uint32_t back_of(std::uint32_t group) const;

    /// The area of the first group that faces the back of the second.
    double facing_back(std::uint32_t a, std::uint32_t b) const;

    /// Whether much of either group is the other side of the same membrane as the other group.
    bool lie_back_to_back(std::uint32_t a, std::uint32_t b) const;

    /// False if the two groups lie back to back, or if one lies behind the other as in a double
    /// membrane.
    bool can_join(std::uint32_t a, std::uint32_t b) const;

    /// Joins the groups of two sides, and returns the result.
    std::uint32_t join(std::uint32_t a, std::uint32_t b);

    /// The share of all directions from a point in which each group is seen first.
    std::map<std::uint32_t, double> view_from(const Vec3& point) const;

    /// The sites of a group, with their normals pointing away from the space that it looks into.
    /// Safe to call from any thread.
    std::shared_ptr<const SeenWall> wall(std::uint32_t group) const;

private:
    struct Hit {
        std::uint32_t side = 0;
        double distance = 0;
        double cosine = 0;
    };

    std::optional<Hit> cast(const Vec3& start, const Vec3& direction) const;
    void relate(std::uint32_t from, std::uint32_t to, const Relation& relation);
    void relate_by_views(const Progress& progress);
    void relate_by_rims(const Progress& progress);

    const MidSurface& mid_;
    Memo& memo_;
    BoxTree discs_;  // round the sites
    std::vector<std::vector<std::uint32_t>> sites_of_side_;
    std::vector<Group> groups_;
    std::vector<std::uint32_t> owners_;
};

}  // namespace tomomesh::membranes
