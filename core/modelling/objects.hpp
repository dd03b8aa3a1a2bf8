#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/modelling/layout.hpp"
#include "tomomesh/modelling/motion.hpp"

// Whole bodies, taken out of a repaired surface and put into one. After each change to the surface,
// `settle_walls` must follow.

namespace tomomesh::modelling {

/// Closed walls that are free of crossings, with `outside` all round them.
struct Body {
    TriangleList walls;
    Legend legend;  // has at least their regions and markers

    Regions regions() const;
    Vec3 centre() const;  // of mass
    void move(const Motion& motion);
};

/// Copies the walls of these regions. Any other region that they enclose becomes part of the region
/// around it.
Body copy_body(const Surface& surface, const Legend& legend, const Layout& layout,
               const Regions& regions);

/// Gives the space of these regions to the one that surrounds them.
void remove_regions(Surface& surface, const Layout& layout, const Regions& regions);

/// Gives the body's regions and markers new numbers in this legend. A marker that the legend
/// already has, by name and kind, is reused. The body's largest region is called `name`, unless
/// `name` is empty. A name that is already taken gets a number appended.
void enter_body(Body& body, Legend& legend, const std::string& name);

/// Which body gets the overlap, when a new body crosses the wall of an old body.
enum class Overlap {
    refuse,
    smaller,  // as in repair
    take,     // the new body
    yield,    // the old body
};

bool runs_into_wall(const Surface& surface, const Body& body);

/// Precondition: the body has the numbers of the legend.
/// @throws InputError, with the place, if the overlap is refused; Cancelled.
std::vector<Finding> insert_body(Surface& surface, const Legend& legend, const Body& body,
                                 Overlap overlap, Progress& progress);

/// Gives the space inside the closed walls of `solid` to `region`, whichever region had it before.
/// @throws InputError; Cancelled.
std::vector<Finding> unite(Surface& surface, RegionId region, const TriangleList& solid,
                           Progress& progress);

/// Takes the space within closed walls from these regions, and gives it to `receiver`.
/// @throws InputError; Cancelled.
std::vector<Finding> subtract(Surface& surface, const Regions& regions, const TriangleList& solid,
                              RegionId receiver, Progress& progress);

}  // namespace tomomesh::modelling
