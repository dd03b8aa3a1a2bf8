#pragma once

#include "tomomesh/modelling/overlay.hpp"
#include "tomomesh/repair/cut/partition.hpp"

// One round of `overlay`. For this folder only.

namespace tomomesh::modelling {

/// The triangles of a list, each stored once, and which of them cross. The "body" of a facet's
/// claim is the number of the triangle in the list.
struct Crossings {
    repair::Facets facets;
    std::vector<IndexPair> pairs;

    /// Whether any triangles cross, coincide, or have no area.
    bool any(const TriangleList& list) const {
        return !pairs.empty() || facets.triangles.size() != list.size();
    }

    /// By triangle of the list.
    std::vector<char> crossed(const TriangleList& list) const;

    /// Precondition: there are `any`.
    Vec3 place(const TriangleList& list) const;
};

Crossings find_crossings(const TriangleList& list, const Progress& progress);

/// The spaces between the triangles of an excerpt and those of a tool, and their owners. A space
/// that reaches the excerpt's rim is called open. Two open spaces may be connected beyond the
/// excerpt.
class Spaces {
public:
    /// The first `own` triangles of the list are the surface's. The list must outlive this.
    Spaces(const TriangleList& list, std::size_t own, Crossings crossings,
           const repair::RimTest& is_rim, const Progress& progress);

    /// Gives each space to the owner that the tool names.
    void assign(const Surface& surface, const Tool& tool);

    /// Gives each space to the region that most of its walls have on that side.
    void assign_as_claimed();

    /// Gives each tiny or very thin space that cutting has left to the neighbour with which it
    /// shares the most area.
    void absorb_fragments(double detail, std::vector<Finding>& findings);

    /// The walls between different owners, and the sheets. The list's points keep their numbers.
    /// `cut` receives a flag for each point that is on a triangle that was cut.
    TriangleList walls(std::vector<char>& cut) const;

private:
    using Votes = std::map<RegionId, double>;

    struct Evidence {
        Votes scene;
        Votes tool;
        // Ranks the triangle that gave `space.point`: whether it belongs to the surface, and then
        // its area.
        std::pair<bool, double> best{};
        Space space;
        bool is_open = false;
    };

    bool is_own(const repair::Claim& claim) const {
        return static_cast<std::size_t>(claim.body) < own_;
    }
    Wall wall_of(const repair::Claim& claim) const;
    TrianglePoints points_of(std::size_t piece) const;
    std::optional<Wall> wall_at(std::size_t piece) const;
    std::vector<char> idly_cut(const std::vector<std::optional<Wall>>& walls) const;

    const TriangleList& list_;
    std::size_t own_;
    repair::Partition partition_;
    std::vector<Evidence> evidence_;
    std::vector<RegionId> owners_;
};

}  // namespace tomomesh::modelling
