#pragma once

#include <map>
#include <memory>

#include "tomomesh/membranes/bending/seen_wall.hpp"

namespace tomomesh::membranes {

/// A sheet runs along another if more than this share of it faces that one. Less comes of a view
/// through a gap.
inline constexpr double along_share = 0.25;

/// The gap of a slit is at most this share of its width, and that of a double membrane this share
/// of its body's radius.
inline constexpr double widest_gap = 0.4;

/// How one group of sides lies to another. All but `rims` are sums over the first group's area.
struct Relation {
    double backing = 0;  // where the other is on the back of the same membrane
    double viewing = 0;  // where the normal meets the other first
    double facing = 0;   // the part of that where the two are parallel
    double depth = 0;    // the distance across, summed over the facing part
    double rims = 0;     // how much of their rims head for each other, and how near they are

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
    std::map<RegionId, double> labels{};  // their areas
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

    /// The group that has most of this one's back.
    std::uint32_t back_of(std::uint32_t group) const;

    /// The area of the first group that faces the back of the second.
    double facing_back(std::uint32_t a, std::uint32_t b) const;

    /// False if the two lie back to back, or one lies behind the other as in a double membrane.
    bool can_join(std::uint32_t a, std::uint32_t b) const;

    /// Joins the groups of two sides, and returns the result.
    std::uint32_t join(std::uint32_t a, std::uint32_t b);

    /// The share of all directions from a point in which each group is seen first.
    std::map<std::uint32_t, double> view_from(const Vec3& point) const;

    /// Safe on any thread.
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
