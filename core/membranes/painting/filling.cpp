#include "tomomesh/membranes/painting/filling.hpp"

#include "tomomesh/geometry/exact/delaunay.hpp"
#include "tomomesh/membranes/bending/zero_set.hpp"

namespace tomomesh::membranes {
namespace {

/// A piece of a compartment is a crumb if it has under this share of the largest piece's volume,
/// which is within the error of that volume.
constexpr double crumb_share = 0.01;

/// The convex hull of a membrane, and of the walls that carry it on to the box.
Polytope hull_of(const Body& body, const ClosingBox& box, const Progress& progress) {
    const WholeWall& wall = *body.wall;
    std::vector<MidSample> edge;
    std::ranges::copy_if(body.seen->sites, std::back_inserter(edge), &MidSample::is_rim);
    for (const MidSample& site : std::span(wall.sites).subspan(wall.seen)) {
        if (box.carries_on(body.seen->nearest(site.position).position, site.position))
            edge.push_back(site);
    }
    std::vector<Vec3> points = positions_of(spread_out(edge, 2 * Spline::most_sites));
    std::ranges::copy(positions_of(body.seen->landmarks), std::back_inserter(points));
    const Delaunay cells = delaunay(points, progress);
    Polytope hull;
    for (std::size_t cell = 0; cell < cells.cells.size(); ++cell) {
        for (std::size_t i = 0; i < 4; ++i) {
            if (cells.neighbours[cell][i] != Delaunay::beyond_hull) continue;
            const auto [a, b, c] = cells.face(cell, i);
            const TrianglePoints face{points[a], points[b], points[c]};
            if (area(face) > 1) hull.sides.push_back({unit_normal(face), face[0]});
        }
    }
    return hull;
}

/// About the signed distance from a wall that is cut by a hull, and negative inside.
double height_over(const WholeWall& wall, const Polytope& hull, const Vec3& p) {
    if (const auto nearest = wall.index.nearest(p, 2 * site_spacing + wall.step)) {
        const MidSample& site = wall.sites[*nearest];
        const double height = dot(p - site.position, site.normal);
        const Vec3 aside = p - site.position - height * site.normal;
        const bool is_seen = *nearest < wall.seen;
        if (norm(aside) <= (is_seen ? site_spacing : wall.step)) {
            if (is_seen && dot(aside, site.outward) <= 0) return height;
            return std::max(height, hull.excess(p));
        }
    }
    // Across a narrow gap, the winding number changes by 1 over a few sites.
    return std::max(4 * site_spacing * (wall.level - wall.winding(p)), hull.excess(p));
}

/// The four rows of voxels that start on the cell's low face, by bilinear interpolation.
void add_row_crossings(const LatticeCell& cell, std::vector<RowCrossing>& found) {
    static_assert(site_spacing == 2);
    for (unsigned row = 0; row < 4; ++row) {
        const auto at_end = [&](unsigned end) {
            const unsigned y = (row & 1U) * 2;
            const unsigned z = (row & 2U) * 2;
            return cell.values[end] + cell.values[end + y] + cell.values[end + z] +
                   cell.values[end + y + z];
        };
        const float from = at_end(0);
        const float to = at_end(1);
        if ((from < 0) == (to < 0)) continue;
        const bool is_middle_beyond = (from + to < 0) == (to < 0);
        found.push_back({2 * cell.at[1] + static_cast<int>(row & 1U),
                         2 * cell.at[2] + static_cast<int>(row >> 1U),
                         2 * cell.at[0] + (is_middle_beyond ? 1 : 2), from < 0 ? 1 : 0,
                         to < 0 ? 1 : 0});
    }
}

Runs fill_body(const Body& body, Ends ends, const ClosingBox& box, const Progress& progress) {
    const WholeWall& wall = *body.wall;
    // A membrane that only divides the box has no ends to cut, and its hull would hold nothing.
    const bool is_cut = ends == Ends::flat && (!body.is_open || body.partner);
    const Polytope hull = is_cut ? hull_of(body, box, progress) : Polytope{};
    std::vector<RowCrossing> crossings;
    trace_zero_set([&](const Vec3& p) { return height_over(wall, hull, p); }, site_spacing,
                   wall.bounds.padded(2 * site_spacing + body.slit_gap), positions_of(wall.sites),
                   [&](const LatticeCell& cell) {
                       progress.check();
                       add_row_crossings(cell, crossings);
                       return true;
                   });
    return runs_between(std::move(crossings));
}

void drop_crumbs(const std::vector<Body>& bodies, voxels::LabelVolume& volume) {
    const std::vector<voxels::VoxelBody> pieces = voxels::number_bodies(volume);
    std::map<RegionId, std::size_t> largest;
    for (const voxels::VoxelBody& piece : pieces)
        largest[piece.label] = std::max(largest[piece.label], piece.voxels);
    volume.relabel([&](RegionId number) {
        const voxels::VoxelBody& piece = pieces[static_cast<std::size_t>(number)];
        if (static_cast<double>(piece.voxels) >=
            crumb_share * static_cast<double>(largest[piece.label]))
            return piece.label;
        const auto parent = bodies[static_cast<std::size_t>(piece.label - 1)].parent;
        return parent ? static_cast<RegionId>(*parent + 1) : outside;
    });
}

}  // namespace

std::vector<std::shared_ptr<const Runs>> fill_bodies(const std::vector<Body>& bodies, Ends ends,
                                                     const ClosingBox& box, Memo& memo,
                                                     const Progress& progress) {
    std::vector<std::shared_ptr<const Runs>> fills(bodies.size());
    const auto fill = [&](std::size_t i) {
        // If the user has filled the lumen with a solid label, the solid gives its ends, so no
        // round cap is added.
        const Ends own = bodies[i].solid == outside ? ends : Ends::flat;
        fills[i] = memo.get(Key("fill").add(bodies[i].wall->key).add(own == Ends::flat),
                            [&] { return fill_body(bodies[i], own, box, progress); });
    };
    parallel_for(bodies.size(), fill, 1);
    return fills;
}

void paint_bodies(const std::vector<Body>& bodies,
                  const std::vector<std::shared_ptr<const Runs>>& fills,
                  const voxels::Index3& shift, voxels::LabelVolume& volume) {
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        const auto own = static_cast<RegionId>(i + 1);
        const RegionId parent =
            bodies[i].parent ? static_cast<RegionId>(*bodies[i].parent + 1) : outside;
        const auto away = [&](RegionId label, const voxels::Index3& voxel) {
            const Vec3 p = voxels::to_point(voxel) - voxels::to_point(shift);
            return distance(p,
                            bodies[static_cast<std::size_t>(label - 1)].seen->nearest(p).position);
        };
        for (auto [j, k, run] : *fills[i]) {
            j += shift[1];
            k += shift[2];
            run = {std::max(0, run.begin + shift[0]),
                   std::min(volume.size()[0], run.end + shift[0]), own};
            if (run.begin >= run.end || !volume.contains({run.begin, j, k})) continue;
            bool is_contested = false;
            volume.paint_over(j, k, run, [&](RegionId under) {
                is_contested = is_contested || under != parent;
                return under == parent;
            });
            // A crista only takes space from its matrix, and so cannot pierce the outer membrane.
            if (!is_contested || bodies[i].is_crista) continue;
            for (voxels::Index3 voxel{run.begin, j, k}; voxel[0] < run.end; ++voxel[0]) {
                const RegionId under = volume.at(voxel);
                if (under != own && away(own, voxel) < away(std::max(under, parent), voxel))
                    volume.paint(voxel, own);
            }
        }
    }
    volume.relabel([&](RegionId label) {
        const Body& body = bodies[static_cast<std::size_t>(label - 1)];
        return body.is_crista ? static_cast<RegionId>(*bodies[*body.parent].parent + 1) : label;
    });
    drop_crumbs(bodies, volume);
}

}  // namespace tomomesh::membranes
