#include "tomomesh/membranes/membranes.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/membranes/lamella.hpp"
#include "tomomesh/membranes/painting/filling.hpp"
#include "tomomesh/membranes/painting/painting.hpp"
#include "tomomesh/membranes/sampling/beam.hpp"
#include "tomomesh/membranes/sampling/strokes.hpp"
#include "tomomesh/membranes/sampling/thickness.hpp"
#include "tomomesh/membranes/walls/walls.hpp"

namespace tomomesh::membranes {
namespace {

/// A piece of membrane is a speck if it is less than twice as wide as it is thick, plus a voxel all
/// round. Its two faces cannot be told from its rim.
std::size_t speck_voxels(double thickness) {
    return static_cast<std::size_t>(std::pow(2 * thickness + 2, 2) * thickness);
}

/// The smallest compartment has one voxel of lumen between the inner faces of its membrane.
std::size_t least_compartment_voxels(double thickness) {
    return static_cast<std::size_t>(std::pow(thickness + 3, 3));
}

[[noreturn]] void refuse_empty(const std::string& cause) {
    throw InputError(cause +
                     ". Check that --membranes names thin sheets, and not filled bodies. Give a "
                     "point in each compartment with --inside, or close the membranes against the "
                     "sides of a box with --box lamella");
}

void drop_specks(voxels::LabelVolume& membranes, std::size_t least, const Grid& grid,
                 std::vector<Finding>& findings) {
    voxels::LabelVolume pieces = voxels::mask_of(membranes);
    const std::vector<voxels::VoxelBody> bodies = voxels::number_bodies(pieces);
    pieces.for_each_run([&](const voxels::Run& run, int j, int k) {
        if (bodies[static_cast<std::size_t>(run.label)].voxels < least)
            membranes.paint(j, k, {run.begin, run.end, outside});
    });
    std::vector<voxels::VoxelBody> specks;
    std::ranges::copy_if(bodies.begin() + 1, bodies.end(), std::back_inserter(specks),
                         [&](const voxels::VoxelBody& body) { return body.voxels < least; });
    if (specks.empty()) return;
    const voxels::VoxelBody largest = std::ranges::max(specks, {}, &voxels::VoxelBody::voxels);
    findings.push_back({"specks_dropped",
                        fmt::format("dropped {} specks of membrane, the largest of {} voxels",
                                    specks.size(), largest.voxels),
                        specks.size(), grid.position(voxels::to_point(largest.first))});
}

std::vector<Seed> seeds_in_voxels(std::vector<Seed> seeds, const voxels::LabelVolume& membranes,
                                  const voxels::LabelVolume& solids, const Grid& grid) {
    for (Seed& seed : seeds) {
        const Vec3 place = std::exchange(seed.position, grid.index(seed.position));
        const auto refuse = [&](const std::string& cause) {
            throw InputError(fmt::format("the point {} of --{} {}", to_string(place),
                                         seed.is_outside ? "outside" : "inside", cause),
                             place);
        };
        const Box voxels{{-0.5, -0.5, -0.5},
                         voxels::to_point(membranes.size()) - Vec3{0.5, 0.5, 0.5}};
        if (!voxels.contains(seed.position)) {
            refuse(
                fmt::format("lies outside the image, which reaches from {} to {}. Give it in "
                            "the image's unit of length, not in voxels",
                            to_string(grid.bounds().low), to_string(grid.bounds().high)));
        }
        if (membranes.at(voxels::nearest_voxel(seed.position)) != outside)
            refuse("lies on a membrane. Move it into the middle of the space that you mean");
        if (solids.at(voxels::nearest_voxel(seed.position)) != outside)
            refuse("lies in a solid label, which is a region already. Leave the point out");
    }
    return seeds;
}

Polytope in_voxels(Polytope box, const Grid& grid) {
    for (HalfSpace& side : box.sides) {
        side.normal = normalized({dot(side.normal, grid.steps[0]), dot(side.normal, grid.steps[1]),
                                  dot(side.normal, grid.steps[2])});
        side.point = grid.index(side.point);
    }
    return box;
}

/// The part of the box that the image fills. Nothing is known beyond that. Without a box to reach,
/// it has no sides.
Polytope box_to_reach(const ClosingOptions& options, const Closing& closing, const Grid& grid) {
    if (closing.lamella) return in_voxels(*closing.lamella, grid);
    if (!options.box || options.box->empty()) return {};
    const Vec3 size = options.box->size();
    Polytope box =
        parallelepiped(options.box->low, {Vec3{size.x, 0, 0}, {0, size.y, 0}, {0, 0, size.z}});
    std::ranges::copy(sides_of(grid).sides, std::back_inserter(box.sides));
    if (box.corners().size() < 4)
        throw InputError(fmt::format("the box misses the image, which reaches from {} to {}",
                                     to_string(grid.bounds().low), to_string(grid.bounds().high)));
    return in_voxels(box, grid);
}

/// The direction of the beam in the working image, from the options or else from the membranes.
std::optional<Vec3> beam_of(const ClosingOptions& options, const MidSurface& mid,
                            const Grid& grid) {
    if (options.beam) return normalized(grid.index(grid.origin + *options.beam));
    Vec3 thinnest;
    thinnest[static_cast<std::size_t>(std::ranges::min_element(grid.size) - grid.size.begin())] = 1;
    return find_beam(mid.sites, thinnest);
}

Polytope lamella_round(const MidSurface& mid, const std::optional<Vec3>& beam, const Grid& working,
                       const Grid& file) {
    std::vector<Vec3> points;
    // The centres of a membrane's voxels lie in the lamella, and its rim lies half a voxel further
    // out.
    points.reserve(mid.samples.size());
    for (const MidSample& sample : mid.samples)
        points.push_back(working.position(sample.position - sample.outward / 2));
    if (!beam) return fit_lamella(points, file);
    // The top of the lamella is the side towards which the nearest axis of the file rises.
    const Vec3 along = working.position(*beam) - working.origin;
    const Vec3 axis = std::ranges::max(
        file.steps, {}, [&](const Vec3& step) { return std::abs(dot(normalized(step), along)); });
    return fit_lamella(points, file, dot(axis, along) < 0 ? -along : along);
}

/// Enlarges the image to hold whole bodies, except at a side that cuts a solid. Returns how far its
/// voxels have moved.
voxels::Index3 make_room(const std::vector<Body>& bodies, WorkingImage& image, MidSurface& mid) {
    const Box old{{}, voxels::to_point(image.solids.size()) - Vec3{1, 1, 1}};
    Box needed = old;
    for (const Body& body : bodies) needed.add(body.wall->bounds.padded(smoothing_reach));
    Box solid;
    image.solids.for_each_run([&](const voxels::Run& run, int j, int k) {
        solid.add({voxels::to_point({run.begin, j, k}), voxels::to_point({run.end - 1, j, k})});
    });
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (solid.low[axis] == old.low[axis]) needed.low[axis] = old.low[axis];
        if (solid.high[axis] == old.high[axis]) needed.high[axis] = old.high[axis];
    }
    const voxels::Index3 shift = voxels::nearest_voxel(-needed.low);
    const voxels::Index3 size =
        voxels::nearest_voxel(needed.high + voxels::to_point(shift) + Vec3{1, 1, 1});
    if (size == image.solids.size()) return {};
    for (voxels::LabelVolume* volume : {&image.membranes, &image.solids}) {
        voxels::LabelVolume larger(size);
        volume->for_each_run([&](const voxels::Run& run, int j, int k) {
            larger.paint(j + shift[1], k + shift[2],
                         {run.begin + shift[0], run.end + shift[0], run.label});
        });
        *volume = std::move(larger);
    }
    const Vec3 by = voxels::to_point(shift);
    image.grid.origin = image.grid.position(-by);
    std::ranges::copy(size, image.grid.size.begin());
    for (auto* list : {&mid.samples, &mid.sites}) {
        for (MidSample& point : *list) point.position += by;
    }
    for (auto& [position, label] : mid.lumps) position += by;
    mid.index = PointIndex(positions_of(mid.samples));
    return shift;
}

/// Paints the solids with the labels that follow those of the bodies. Returns the solids' own
/// labels in that order.
std::vector<RegionId> add_solids(WorkingImage& image, const MidSurface& mid,
                                 const std::vector<Body>& bodies, voxels::LabelVolume& volume) {
    std::vector<RegionId> labels;
    for (const auto& [label, size] : mean_thickness(image.solids)) labels.push_back(label);
    if (labels.empty()) return labels;
    const auto painted = [&](RegionId solid) {
        return static_cast<RegionId>(std::ssize(bodies) + 1 +
                                     (std::ranges::lower_bound(labels, solid) - labels.begin()));
    };
    image.solids.relabel(painted);
    volume.relabel([&](RegionId body) {
        const RegionId solid = bodies[static_cast<std::size_t>(body - 1)].solid;
        return solid == outside ? body : painted(solid);
    });
    paint_solids(image.solids, image.membranes, mid, volume);
    return labels;
}

/// An unused stroke is no error, since the next stroke or click may make a compartment of it.
void note_unused_strokes(const std::vector<PenStroke>& strokes, const std::vector<Body>& bodies,
                         const Grid& grid, std::vector<Finding>& findings) {
    for (const PenStroke& stroke : strokes) {
        const Vec3 start = grid.index(stroke.points.front());
        const auto has_stroke = [&](const Body& body) {
            const MidSample& site = body.seen->nearest(start);
            return site.is_drawn && distance(site.position, start) < site_spacing;
        };
        if (std::ranges::any_of(bodies, has_stroke)) continue;
        findings.push_back(
            {"stroke_unused",
             "a stroke of the pen is part of no wall yet. Start it on the membrane that it "
             "continues, or give a point --inside the compartment that it bounds",
             1, stroke.points.front()});
    }
}

std::atomic<bool> remembers = false;

}  // namespace

void remember_closings() {
    remembers = true;
}

Closing close_membranes(const Segmentation& segmentation, const ClosingOptions& options,
                        const voxels::LabelOptions& label_options, Progress& progress) {
    static Memo lasting;
    Memo own;
    Memo& memo = remembers ? lasting : own;
    Closing closing{.walls = {}, .highest_label = segmentation.labels.rbegin()->first};
    std::vector<Finding>& findings = closing.walls.findings;

    progress.begin("Finding the membranes' sides");
    WorkingImage image = make_working_image(segmentation.volume, segmentation.grid,
                                            segmentation.membranes, progress);
    const Grid& grid = image.grid;
    // A voxel of the file may be several of the working image.
    const auto min_island = static_cast<std::size_t>(
        std::lround(static_cast<double>(label_options.min_island) *
                    segmentation.grid.voxel_volume() / grid.voxel_volume()));
    voxels::LabelVolume sheets = image.membranes;
    const double thickness = std::max(1.0, mean_thickness(voxels::mask_of(sheets))[1]);
    for (const EraserStroke& stroke : options.erased) erase_along(stroke, grid, sheets);
    drop_specks(sheets, std::max(min_island, speck_voxels(thickness)), grid, findings);
    std::ranges::copy(voxels::drop_islands(image.solids, grid, min_island),
                      std::back_inserter(findings));
    std::vector<Seed> seeds = seeds_in_voxels(options.seeds, sheets, image.solids, grid);
    MidSurface mid = find_mid_surface(sheets, thickness, memo, progress);
    if (mid.samples.empty()) refuse_empty("there is no membrane to close, only specks or lumps");
    const std::optional<Vec3> beam = beam_of(options, mid, grid);
    for (const PenStroke& stroke : options.drawn)
        draw_along(stroke, segmentation.grid.steps.at(stroke.axis), grid, mid);

    progress.begin("Closing the membranes");
    if (options.lamella) closing.lamella = lamella_round(mid, beam, grid, segmentation.grid);
    const ClosingBox box(box_to_reach(options, closing, grid));
    std::vector<Body> bodies = find_bodies(mid, seeds, box, memo, progress);
    note_unused_strokes(options.drawn, bodies, grid, findings);
    for (Body& body : bodies) body.solid = solid_within(body.seen->landmarks, image.solids, sheets);

    progress.begin("Filling the compartments");
    const auto fills = fill_bodies(bodies, options.ends, box, memo, progress);
    const voxels::Index3 shift =
        box.solid.sides.empty() ? make_room(bodies, image, mid) : voxels::Index3{};
    for (Seed& seed : seeds) seed.position += voxels::to_point(shift);
    voxels::LabelVolume volume(image.solids.size());
    paint_bodies(bodies, fills, shift, volume);
    extrude_to_box(box.solid, mid, volume);
    filter_by_majority(volume);
    drop_pockets(box.solid, least_compartment_voxels(thickness), volume);
    const std::map<RegionId, std::string> names = obey_seeds(seeds, grid, volume);
    const std::vector<RegionId> solids = add_solids(image, mid, bodies, volume);
    std::vector<NumberedRegion> regions =
        name_regions(volume, segmentation.labels, bodies, solids, names);
    const bool has_box = options.box || options.lamella;
    if (regions.size() == 1 && !has_box) refuse_empty("the membranes enclose nothing");

    progress.begin("Making the walls");
    paint_slabs(mid, box.solid, has_box, static_cast<RegionId>(regions.size()), volume);
    make_walls({std::move(volume), grid, std::move(regions), box.solid, beam.value_or(Vec3{}),
                options.ends},
               segmentation, mid, label_options.smoothing, closing, memo, progress);
    memo.forget_unused();
    return closing;
}

}  // namespace tomomesh::membranes
