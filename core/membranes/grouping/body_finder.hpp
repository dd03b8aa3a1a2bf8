#pragma once

#include <set>

#include "tomomesh/membranes/grouping/bodies.hpp"
#include "tomomesh/membranes/grouping/groups.hpp"

namespace tomomesh::membranes {

/// Membrane that is less than this share of a body's wall tells nothing about the body: it may be a
/// chance alignment of scraps, or lie beyond a gap.
inline constexpr double least_seen_share = 0.05;

/// Decides which groups are bodies. Each membrane has a body on at most one side, unless it is the
/// wall between two bodies that are pressed together.
class BodyFinder {
public:
    BodyFinder(const MidSurface& mid, const std::vector<Seed>& seeds, const ClosingBox& box,
               Memo& memo, Progress& progress);
    void take_surrounding_groups();

    /// Makes a body of each membrane that divides the box. The body lies on the side of the
    /// membrane that has less of the other membranes in view.
    void take_dividers();

    std::vector<Body> complete_all();

    void bar_space_at(const Vec3& point);

    /// Makes a body of the group that winds most round the seed, together with the free groups of
    /// the same kind that the seed sees. If the seed sees the body of an earlier seed of the same
    /// name, the two bodies are joined.
    void take_seed(const Seed& seed);

    /// Makes a body of every second gap of a stack. The outermost sheet, which has the most open
    /// space behind it, bounds a lumen. The gap behind the sheet across that lumen is then cytosol,
    /// and so on inwards.
    void take_slits(bool of_two_kinds);

    /// Makes the sheets that run along a body's wall, inside or outside it, the other half of a
    /// double membrane, if they line enough of the wall.
    void take_partners();

private:
    // In bodies.cpp

    /// Joins the groups, except those that lie back to back, and merges their seeds and partners.
    /// Returns the joined group.
    std::uint32_t join_all(const std::vector<std::uint32_t>& sheets);

    bool is_round_body(std::uint32_t group) const;

    /// Removes from a body's wall the sites that it seems to share with a neighbour, but that
    /// belong to the neighbour alone: see `least_stand_off`. The sites that both do share are
    /// marked as pressed.
    void leave_to_neighbour(std::uint32_t neighbour, Body& body) const;

    Body completed(std::uint32_t group, Body body) const;
    bool has_body_behind(std::uint32_t group) const;
    bool is_free(std::uint32_t group) const;
    bool is_same_kind(std::uint32_t a, std::uint32_t b) const;

    // In seeds.cpp

    std::vector<std::uint32_t> groups_in_view(const Vec3& point) const;

    /// The group in view that winds most round a point. The outer side of a body is chosen only if
    /// no other group winds round the point.
    std::optional<std::uint32_t> group_round(const Vec3& point,
                                             std::vector<std::uint32_t> view) const;

    double winding_at(std::uint32_t group, const Vec3& point) const;

    // In stacks.cpp

    /// Whether a group is a slit, such as a cisterna whose rim was seen in part. A long tube is as
    /// slender, but is told apart because a tilt series leaves at most two thirds of its wall.
    bool is_slit(std::uint32_t group) const;

    /// The free groups, clustered by the narrow gaps across which they face each other.
    std::vector<std::vector<std::uint32_t>> narrow_gaps(bool of_two_kinds) const;

    /// For the most open sheet of a gap: the area whose back looks into open space, minus the area
    /// whose back faces a free membrane.
    double area_with_open_back(const std::vector<std::uint32_t>& gap) const;

    // In double_membranes.cpp

    /// The groups that `group` faces across the gap of a double membrane, over more than `share` of
    /// their area. They are sorted by falling area of contact.
    std::vector<std::uint32_t> faced_by(std::uint32_t group, double radius, double share) const;

    void make_partner(const std::vector<std::uint32_t>& sheets, double facing, std::uint32_t of);

    /// Finds the inner half of a double membrane. It may take over groups that are bodies already,
    /// because part of an inner membrane with cristae can look like a body of its own.
    void take_inner_partner(std::uint32_t body, double radius);

    /// Finds the outer half of a double membrane. A sheet that mostly turns away from the body is
    /// left for a neighbour.
    void take_outer_partner(std::uint32_t body, double radius);

    /// Whether a sheet faces the outer side of a body's wall while its back faces the inner side,
    /// as one wall of a crista does.
    bool is_fold_of(std::uint32_t body, std::uint32_t sheet) const;

    /// Whether nearly all of a group's back belongs to one larger body. The group is then a pocket
    /// in that body's wall, such as a crista, and its lumen is part of the space round the body.
    bool is_pocket(std::uint32_t group) const;

    void take_loose_folds(std::uint32_t body);

    const ClosingBox& box_;
    Memo& memo_;
    Progress& progress_;
    bool has_kinds_;
    Groups groups_;
    std::map<std::uint32_t, Body> bodies_;  // by group
    /// For each half of a double membrane that follows the other half: the group of the other half.
    std::map<std::uint32_t, std::uint32_t> partners_;
    std::set<std::uint32_t> slits_;
    std::set<std::uint32_t> barred_;  // groups that face a point of --outside
    std::map<std::string, std::uint32_t> side_of_name_;
};

}  // namespace tomomesh::membranes
