#pragma once

#include <set>

#include "tomomesh/membranes/grouping/bodies.hpp"
#include "tomomesh/membranes/grouping/groups.hpp"

namespace tomomesh::membranes {

/// The other half of a double membrane lines at least this share of the first. With under half as
/// much of its wall seen, a body is a chance alignment of scraps.
inline constexpr double least_seen_share = 0.1;

/// Decides which groups are bodies. Each membrane has a body on at most one side, unless it is the
/// wall between two bodies that are pressed together.
class BodyFinder {
public:
    BodyFinder(const MidSurface& mid, const std::vector<Seed>& seeds, const ClosingBox& box,
               Memo& memo, Progress& progress);
    void take_surrounding_groups();

    /// The body is on the side of the membrane that has less of the other membranes in view.
    void take_dividers();

    std::vector<Body> complete_all();

    void bar_space_at(const Vec3& point);

    /// The seed takes the group that winds most round it, and the free ones of that kind in view.
    /// It also joins the body of an earlier seed of its name, if it sees that.
    void take_seed(const Seed& seed);

    /// In a stack, the sheet that has most open space behind it bounds a lumen. Its partner then
    /// has none behind it either, and so on inwards.
    void take_slits(bool of_two_kinds);

    /// Sheets that run along a body's wall, inside or outside, are the other half of a double
    /// membrane, if they are a fair part of one.
    void take_partners();

private:
    // In bodies.cpp

    /// Joins groups, and keeps what is known of any that were bodies.
    std::uint32_t join_all(const std::vector<std::uint32_t>& sheets);

    bool is_round_body(std::uint32_t group) const;

    /// Takes from a body the sites that it seems to share with a neighbour, but that are only that
    /// one's.
    void leave_to_neighbour(std::uint32_t neighbour, Body& body) const;

    Body completed(std::uint32_t group, Body body) const;
    bool has_body_behind(std::uint32_t group) const;
    bool is_free(std::uint32_t group) const;
    bool is_same_kind(std::uint32_t a, std::uint32_t b) const;

    // In seeds.cpp

    std::vector<std::uint32_t> groups_in_view(const Vec3& point) const;

    /// The group in view that winds most round a point; the outside of a body only if no other
    /// does.
    std::optional<std::uint32_t> group_round(const Vec3& point,
                                             std::vector<std::uint32_t> view) const;

    double winding_at(std::uint32_t group, const Vec3& point) const;

    // In stacks.cpp

    /// A cisterna whose rim was seen in part is a slit too. A long tube is as slender, but a tilt
    /// series leaves it at most two thirds of its wall.
    bool is_slit(std::uint32_t group) const;

    /// The free groups, clustered by the narrow gaps across which they face each other.
    std::vector<std::vector<std::uint32_t>> narrow_gaps(bool of_two_kinds) const;

    /// How much more open space than free membrane there is behind the most open sheet of a gap.
    double area_with_open_back(const std::vector<std::uint32_t>& gap) const;

    // In double_membranes.cpp

    /// The groups that one faces across the gap of a double membrane, with over this share of their
    /// area. The one that it faces most comes first.
    std::vector<std::uint32_t> faced_by(std::uint32_t group, double radius, double share) const;

    void make_partner(const std::vector<std::uint32_t>& sheets, double facing, std::uint32_t of);

    /// Much of an inner membrane is cristae, so a part of it may look like a body of its own.
    void take_inner_partner(std::uint32_t body, double radius);

    /// An outer membrane that mostly turns away from the body belongs to another.
    void take_outer_partner(std::uint32_t body, double radius);

    /// Whether a sheet has a body's outside before it and its inside behind it, as one wall of a
    /// crista has.
    bool is_fold_of(std::uint32_t body, std::uint32_t sheet) const;

    /// Whether nearly all of a group's back looks into one larger body. It is then a pocket in that
    /// body's wall, such as a crista, and part of the space outside it.
    bool is_pocket(std::uint32_t group) const;

    void take_loose_folds(std::uint32_t body);

    const ClosingBox& box_;
    Memo& memo_;
    Progress& progress_;
    bool has_kinds_;
    Groups groups_;
    std::map<std::uint32_t, Body> bodies_;  // by group
    std::map<std::uint32_t, std::uint32_t>
        partners_;  // the half of a double membrane that each follows
    std::set<std::uint32_t> slits_;
    std::set<std::uint32_t> barred_;  // by a point of --outside
    std::map<std::string, std::uint32_t> side_of_name_;
};

}  // namespace tomomesh::membranes
