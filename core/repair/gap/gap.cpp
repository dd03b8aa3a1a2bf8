#include "tomomesh/repair/gap/gap.hpp"

#include <fmt/core.h>

#include "tomomesh/analysis/scales.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/geometry/closest_pair.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/numbering.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/repair/gap/marching.hpp"
#include "tomomesh/repair/gap/necks.hpp"

namespace tomomesh::repair {
namespace {

/// Even a body of few, large triangles gets this many samples along its diagonal.
constexpr double samples_per_diagonal = 50;

/// Limits the sampled area of a surface that did not come from voxels, in squares of the spacing.
/// This many take a few seconds.
constexpr double most_sampled_area = 300'000;

/// The memory for each square of wall whose side is the spacing: its vertices, triangles and their
/// complex.
constexpr double bytes_per_sampled_area = 1800;

class GapOpener {
public:
    GapOpener(Scene& scene, double gap, Progress& progress)
        : scene_(scene),
          legend_(scene.legend),
          gap_(gap),
          progress_(progress),
          list_(flatten(scene.surface)),
          nesting_(distinct_walls(scene.surface), scene.legend) {
        for (const Wall& wall : distinct_walls(scene.surface))
            owners_[wall] = nesting_.owners(wall);
        for (const auto& row : legend_.regions) {
            if (space_ == outside && is_space(legend_, row.first)) space_ = row.first;
        }
        frame_.origin = list_.points[0];
        for (std::size_t axis = 0; axis < 3 && scene.voxel; ++axis)
            frame_.steps[axis] = normalized((*scene.voxel)[axis]);
        if (!scene.voxel || frame_.voxel_volume() == 1)
            // With a zero origin, the coordinates of flat cuts are not rounded.
            frame_.origin = {};
        for (const Vec3& p : list_.points) extent_.add(frame_.index(p));
        find_cuts();
    }

    std::vector<Finding> run(std::set<std::string>& resampled) {
        const std::set<RegionId> cells = cells_to_sample();
        if (cells.empty()) return {};
        const auto is_side = [](const auto& row) {
            return row.second.kind == MarkerKind::box_side;
        };
        if (space_ == outside && std::ranges::any_of(legend_.markers, is_side))
            space_ = legend_.add(Region{"space"});
        const Grid grid = grid_round(cells);
        // The field's reach beyond the gap, in diagonals of a grid cube. A longer reach lets more
        // samples be skipped, but makes each search slower.
        constexpr double reach_in_diagonals = 6;
        RetreatField field(list_, is_cut_, nesting_, gap_,
                           gap_ + reach_in_diagonals * norm(grid.spacing()));
        Samples samples = sample_regions(list_, grid, cells, progress_);
        retreat(samples, field, {}, progress_);
        progress_.update(0.3);
        std::vector<Finding> findings = keep_necks(samples, field, list_, legend_, progress_);
        TriangleList walls = march_tetrahedra(samples, field, space_, progress_);
        progress_.update(0.8);
        carry_markers(field, walls);
        replace_walls(cells, std::move(walls));
        for (const RegionId cell : cells) resampled.insert(legend_.region_name(cell));
        findings.insert(
            findings.begin(),
            {"gap_widened",
             fmt::format("drew {} bodies back to keep them {:g} apart", cells.size(), gap_),
             cells.size(),
             {},
             gap_ / 2});
        return findings;
    }

private:
    MarkerKind kind_of(const Wall& wall) const {
        const auto marker = legend_.markers.find(wall.marker);
        return marker == legend_.markers.end() ? MarkerKind::wall : marker->second.kind;
    }

    /// The side of the scene's extent in which the triangle lies, if any: from 0 for the low side
    /// of the first axis to 5 for the high side of the last.
    std::optional<std::size_t> side_of(const TrianglePoints& triangle) const {
        constexpr double rounding = 1e-9;
        for (std::size_t side = 0; side < 6; ++side) {
            const double plane = (side % 2 == 0 ? extent_.low : extent_.high)[side / 2];
            if (std::ranges::all_of(triangle, [&](const Vec3& p) {
                    return std::abs(frame_.index(p)[side / 2] - plane) <
                           rounding * extent_.diagonal();
                }))
                return side;
        }
        return {};
    }

    void find_cuts() {
        is_cut_.resize(list_.size());
        for (std::size_t t = 0; t < list_.size(); ++t) {
            const Wall& wall = list_.walls[t];
            const MarkerKind kind = kind_of(wall);
            if (kind != MarkerKind::box_side && kind != MarkerKind::cap) continue;
            if (const auto side = side_of(list_.points_of(t))) {
                is_cut_[t] = 1;
                cut_markers_[*side][kind == MarkerKind::box_side
                                        ? outside
                                        : std::max(wall.front, wall.back)] = wall.marker;
            } else if (kind == MarkerKind::box_side) {
                throw InputError(
                    "--min-gap cannot keep the slanting sides of this box. Open the gap first, and "
                    "then clip with `repair --box`.");
            }
        }
    }

    /// The sample spacing along each axis. A narrow gap needs a finer spacing, or the flat
    /// triangles that approximate a curved wall would reach into the gap.
    Vec3 spacing_for(const std::set<RegionId>& cells) const {
        std::map<RegionId, analysis::OwnScale> scales;
        double area_of_all = 0;
        for (std::size_t t = 0; t < list_.size() && !scene_.voxel; ++t) {
            for (const RegionId cell : owners_.at(list_.walls[t])) {
                if (!cells.contains(cell)) continue;
                scales[cell].add(list_.points_of(t));
                area_of_all += area(list_.points_of(t));
            }
        }
        double detail = Box::infinity;
        for (auto& [cell, scale] : scales)
            detail = std::min({detail, scale.median_edge(), scale.extent() / samples_per_diagonal});
        Vec3 spacing;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double step = scene_.voxel ? norm((*scene_.voxel)[axis]) : detail;
            spacing[axis] = std::max(std::min(step, std::sqrt(2 * gap_ * step)),
                                     std::sqrt(area_of_all / most_sampled_area));
        }
        return spacing;
    }

    /// Pairs each cell that is not `known` with the cells that come within the reach of it.
    std::set<std::pair<RegionId, RegionId>> pairs_within(const std::set<RegionId>& known,
                                                         double reach) const {
        const auto is_asked = [&](std::size_t t) {
            const std::vector<RegionId>& owners = owners_.at(list_.walls[t]);
            return !owners.empty() && !known.contains(owners.front());
        };
        std::set<std::pair<RegionId, RegionId>> pairs;
        std::optional<BoxTree> tree;
        for (std::size_t t = 0; t < list_.size(); ++t) {
            if (!is_asked(t)) continue;
            progress_.check();
            if (!tree) tree = index_triangles(list_.points, list_.triangles);
            const RegionId cell = owners_.at(list_.walls[t]).front();
            tree->any(bounds(list_.points_of(t)).padded(reach), [&](std::uint32_t u) {
                if (list_.walls[u] == list_.walls[t]) return false;
                for (const RegionId other : owners_.at(list_.walls[u])) {
                    if (other != cell && !pairs.contains({cell, other}) &&
                        closest_pair_within(list_.points_of(t), list_.points_of(u), reach))
                        pairs.emplace(cell, other);
                }
                return false;
            });
        }
        return pairs;
    }

    /// The cells that need new walls: those nearer than the gap to another cell. If there are any,
    /// the cells that touch a side of the box are added, since the sides are rebuilt with the
    /// space. A new wall may stray by part of the spacing, so cells that are only a little further
    /// than the gap from a chosen cell are added too.
    std::set<RegionId> cells_to_sample() const {
        std::set<RegionId> cells;
        for (const auto& [wall, owners] : owners_) {
            if (owners.size() > 1) cells.insert(owners.begin(), owners.end());
        }
        for (const auto& pair : pairs_within(cells, edit::Clearance::promised_share * gap_))
            cells.insert({pair.first, pair.second});
        if (cells.empty()) return {};
        for (const auto& [wall, owners] : owners_) {
            if (kind_of(wall) == MarkerKind::box_side) cells.insert(owners.begin(), owners.end());
        }
        const auto near = pairs_within(cells, gap_ + norm(spacing_for(cells)));
        while (true) {
            const std::size_t before = cells.size();
            for (const auto& pair : near) {
                if (cells.contains(pair.second)) cells.insert(pair.first);
            }
            if (cells.size() == before) break;  // no other cell is near a chosen cell
        }
        return cells;
    }

    Grid grid_round(const std::set<RegionId>& cells) const {
        constexpr double margin = 3;  // in diagonals of a grid cube: room for a bridge at a neck
        const Vec3 spacing = spacing_for(cells);
        Box box = space_ == outside ? Box{} : extent_;
        double sampled_area = 0;
        for (std::size_t t = 0; t < list_.size(); ++t) {
            const auto count = std::ranges::count_if(
                owners_.at(list_.walls[t]), [&](RegionId cell) { return cells.contains(cell); });
            sampled_area += static_cast<double>(std::max<std::ptrdiff_t>(count, is_cut_[t])) *
                            area(list_.points_of(t));
            if (count == 0) continue;
            for (const Vec3& p : list_.points_of(t)) box.add(frame_.index(p));
        }
        box = box.padded(margin * norm(spacing));
        Vec3 steps;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (!cut_markers_[2 * axis].empty())
                box.low[axis] = std::max(box.low[axis], extent_.low[axis]);
            if (!cut_markers_[2 * axis + 1].empty())
                box.high[axis] = std::min(box.high[axis], extent_.high[axis]);
            steps[axis] = std::ceil(box.size()[axis] / spacing[axis]);
        }
        constexpr double bytes_per_row = 5 * sizeof(voxels::LabelVolume::Row);
        require_memory(
            bytes_per_row * steps.y * steps.z +
                bytes_per_sampled_area * sampled_area /
                    std::pow(spacing.x * spacing.y * spacing.z, 2.0 / 3),
            fmt::format("a gap of {:g}", gap_),
            "Give a wider --min-gap, in the input's own unit, or mesh a part with --crop.");
        Grid grid{.origin = frame_.position(box.low)};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            grid.size[axis] = static_cast<std::size_t>(steps[axis]) + 1;
            grid.steps[axis] = box.size()[axis] / steps[axis] * frame_.steps[axis];
        }
        return grid;
    }

    /// A new triangle on a side of the grid takes that side's marker. Any other new triangle takes
    /// the marker of the nearest old triangle, unless that marker only names a wall between
    /// regions.
    void carry_markers(const RetreatField& field, TriangleList& walls) const {
        std::set<RegionId> marked_cells;
        for (std::size_t t = 0; t < list_.size(); ++t) {
            if (is_cut_[t] != 0 || kind_of(list_.walls[t]) == MarkerKind::wall) continue;
            std::ranges::copy(owners_.at(list_.walls[t]),
                              std::inserter(marked_cells, marked_cells.end()));
        }
        parallel_for(walls.size(), [&](std::size_t t) {
            Wall& wall = walls.walls[t];
            if (wall.marker < unmarked) {
                const auto& markers = cut_markers_[static_cast<std::size_t>(-wall.marker - 1)];
                const auto own = markers.find(markers.contains(outside) ? outside : wall.back);
                wall.marker = own == markers.end() ? unmarked : own->second;
            } else if (marked_cells.contains(wall.back)) {
                const Wall& old =
                    list_.walls[field.nearest_triangle(wall.back, centroid(walls.points_of(t)))
                                    .value_or(0)];
                wall.marker = kind_of(old) == MarkerKind::wall ? unmarked : old.marker;
            }
        });
    }

    void replace_walls(const std::set<RegionId>& cells, TriangleList walls) {
        std::vector<char> stays(list_.size());
        for (std::size_t t = 0; t < list_.size(); ++t) {
            Wall& wall = list_.walls[t];
            const std::vector<RegionId>& owners = owners_.at(wall);
            stays[t] = static_cast<char>(owners.empty() ? is_cut_[t] == 0
                                                        : !cells.contains(owners.front()));
            if (wall.front == wall.back) scene_.repaired = false;
            if (kind_of(wall) == MarkerKind::wall) wall.marker = unmarked;
            for (RegionId* side : {&wall.front, &wall.back}) {
                if (*side != outside && nesting_.cell_of(*side) == outside) *side = space_;
            }
        }
        list_.keep(stays);
        walls.append(list_);
        std::erase_if(legend_.markers,
                      [](const auto& row) { return row.second.kind == MarkerKind::wall; });
        mark_walls(walls.walls, legend_);
        scene_.surface = build_surface(walls);
        scene_.surface_changed();
        drop_unused(legend_, scene_.surface);
    }

    Scene& scene_;
    Legend& legend_;
    double gap_;
    Progress& progress_;
    TriangleList list_;
    Nesting nesting_;
    std::map<Wall, std::vector<RegionId>> owners_;
    RegionId space_ = outside;
    Grid frame_;  // with the image's axes, and steps of length one
    Box extent_;  // in that frame
    std::vector<char> is_cut_;
    /// The markers of the cuts, by side and cell. The marker of a box's side is under `outside`.
    std::array<std::map<RegionId, MarkerId>, 6> cut_markers_;
};

}  // namespace

std::vector<Finding> open_gaps(Scene& scene, double gap, std::set<std::string>& resampled,
                               Progress& progress) {
    progress.begin("Opening gaps");
    return GapOpener(scene, gap, progress).run(resampled);
}

}  // namespace tomomesh::repair
