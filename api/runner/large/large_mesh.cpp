#include "tomomesh/runner/large/large_mesh.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"
#include "tomomesh/model/transform.hpp"
#include "tomomesh/operations/size_parameters.hpp"
#include "tomomesh/operations/stages.hpp"
#include "tomomesh/runner/large/large_output.hpp"
#include "tomomesh/runner/large/tile_size.hpp"
#include "tomomesh/runner/runner.hpp"
#include "tomomesh/tetra/filling/refinement.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::runner {
namespace {

/// The options of `mesh` that a block can follow without seeing the rest.
constexpr std::array options_of_blocks{"voxel-size",    "labels",          "merge",
                                       "crop",          "largest",         "grow",
                                       "smooth-labels", "min-island",      "voxel-smoothing",
                                       "box",           "edge-length",     "tolerance",
                                       "ignore-gaps",   "target-dihedral", "hole",
                                       "max-volume",    "scale",           "numbering"};

constexpr const char* plan_file = "plan";

/// The tiles and the finished file together, for each tetrahedron.
constexpr double disk_bytes_per_tet = 150;

/// Tissue gets about one tetrahedron for each voxel face of its walls, at edges of three voxels.
constexpr double usual_edge_in_voxels = 3;

/// The tiles are meshed as upright boxes, so a skewed grid would spoil their angles.
void require_right_angles(const Grid& grid) {
    constexpr double least_volume = 0.9999;  // of an upright voxel's: within a degree of it
    const Vec3 spacing = grid.spacing();
    if (grid.voxel_volume() < least_volume * spacing.x * spacing.y * spacing.z)
        throw InputError(
            "its voxels are skewed, so it cannot be meshed in blocks. Resample it on an upright "
            "grid.");
}

}  // namespace

std::string obstacle_to_blocks(const LargeJob& job) {
    if (job.step.operation != "mesh") return "only `mesh` can do that";
    const operations::Arguments& arguments = job.step.arguments;
    for (const operations::Parameter& parameter : operations::find_operation("mesh").parameters) {
        const bool is_given = arguments.has(parameter.name) &&
                              arguments.values.at(parameter.name) != parameter.fallback;
        if (is_given && std::ranges::count(options_of_blocks, parameter.name) == 0)
            return "not with --" + parameter.name;
    }
    if (arguments.get_or<std::string>("box", "image") != "image")
        return "with no other --box than image";
    if (arguments.integer("voxel-smoothing") == 0) return "not with --voxel-smoothing 0";
    if (std::cmp_greater(arguments.integer("min-island"), largest_island_in_blocks))
        return fmt::format("with a --min-island of {} at most", largest_island_in_blocks);
    if (!job.target.solver.empty() && job.target.solver != "dolfinx")
        return "not --for " + job.target.solver;
    return io::lower_case(job.output.extension().native()) == ".xdmf" ? ""
                                                                      : "only into an .xdmf file";
}

std::filesystem::path blocks_folder(std::filesystem::path output) {
    return output += ".blocks";
}

LargeMesher::LargeMesher(LargeJob job, std::string key, Progress& progress)
    : job_(std::move(job)), key_(std::move(key)), folder_(blocks_folder(job_.output)) {
    const Crop crop = job_.step.arguments.has("crop")
                          ? make_crop(job_.step.arguments.get<std::vector<double>>("crop"))
                          : Crop{};
    sample_ = open_project({job_.input}, progress, {crop.first, crop.first});
    sample_.declared_unit = job_.input_unit;
    const bool keeps_unit = job_.input_unit.empty() && !job_.step.arguments.has("voxel-size");
    unit_ = unit_after({job_.step}, keeps_unit ? sample_.scene->unit : job_.input_unit);
    io::require_unit(job_.target, unit_);
    arguments_ = plain_arguments(sample_, job_.step);
    options_ = operations::extract_options(arguments_);
}

bool LargeMesher::resume(const std::optional<std::string>& checksum) {
    if (!folder_.is_for(key_) || !folder_.has(plan_file)) return false;
    std::string planned_from;
    load<WorkRecords>(folder_, plan_file, planned_from, labels_, tiling_);
    return checksum.value_or(planned_from) == planned_from;
}

void LargeMesher::plan(const std::string& checksum, Progress& progress) {
    const LargeImage image = open_large_image(job_.input, options_.crop, progress);
    folder_.begin(key_);
    try {
        require_right_angles(image.outline.grid);
        labels_ = prepare_labels(image, options_, folder_, progress);
        progress.begin("Dividing into blocks");
        const Legend regions = legend();
        const double edge_length = arguments_.get_or("edge-length", 0.0);
        const double voxel = labels_.grid.voxel_volume();
        double tets_per_voxel = 0;
        double tets = 0;
        double area = 0;
        for (const auto& [id, whole] : measure_labels(labels_)) {
            const double inner = tetra::count_inner_tets({{id, whole}}, regions, edge_length);
            tets_per_voxel = std::max(tets_per_voxel, inner * voxel / whole.volume);
            tets += inner;
            area += regions.is_meshed(id) ? whole.area : 0;
        }
        if (area == 0)
            throw InputError(
                "there is nothing to fill: every region is a hole. Leave out a --hole.");
        const double edge_in_voxels = std::cbrt(1 / (tetra::volume_for_edge(1) * tets_per_voxel));
        const double refinement = std::max(1.0, std::pow(usual_edge_in_voxels / edge_in_voxels, 2));
        const double disk =
            disk_bytes_per_tet * (tets + refinement * area / std::cbrt(voxel * voxel));
        if (disk > folder_.free_space()) {
            throw TooLarge(fmt::format(
                "the mesh would need about {:.3g} GB of disk, and {:.3g} GB are free. {}",
                disk / gigabyte, folder_.free_space() / gigabyte, tetra::fewer_tets_advice));
        }
        tiling_ = choose_tiling(
            prepared_store(folder_, labels_.grid), labels_.grid.spacing(),
            {refinement * voxels::Net::bytes_per_vertex, tets_per_voxel * tetra::bytes_per_tet},
            progress);
    } catch (const std::exception&) {
        folder_.discard();
        throw;
    }
    store<WorkRecords>(folder_, plan_file, checksum, labels_, tiling_);
}

Legend LargeMesher::legend() const {
    Legend legend;
    for (const auto& [label, count] : labels_.counts) {
        const Material material =
            label == labels_.space ? Material{"space"} : labels_.labels.at(label);
        legend.regions[label] = {.name = material.name,
                                 .colour = material.colour,
                                 .keeps_number = label != labels_.space};
    }
    operations::apply_region_parameters(arguments_, legend);
    return legend;
}

WindowMesher LargeMesher::mesher(const Legend& legend, const Progress& progress) const {
    return {folder_,
            labels_,
            tiling_,
            legend,
            operations::fill_plan(arguments_, {}, progress),
            options_.labels.smoothing};
}

void LargeMesher::run_share(int round, std::size_t share, std::size_t shares,
                            Progress& progress) const {
    progress.begin("Meshing in blocks");
    const Legend regions = legend();
    mesher(regions, progress).run_share(round, share, shares, progress);
}

LargeMesher::Result LargeMesher::finish(Progress& progress) const {
    progress.begin("Meshing in blocks");
    Result result;
    Report& report = result.report;
    Scene& scene = result.scene;
    report.findings = labels_.findings;
    scene.legend = legend();
    const Legend labels = scene.legend;
    const int rounds = mesher(labels, progress).run_all(report.findings, progress);
    report.findings.push_back(
        {"meshed_in_blocks",
         fmt::format("meshed in {} blocks, to keep within the memory", tiling_.windows(0).size()),
         tiling_.windows(0).size()});

    double scale = arguments_.get_or("scale", 1.0);
    transform(scene, scale);
    scene.unit = unit_;
    if (!job_.target.unit.empty()) {
        scale *= io::conversion_factor(unit_, job_.target.unit);
        report.append(io::convert_unit(scene, job_.target.unit));
    }
    Grid grid = labels_.grid;
    grid.origin = scale * grid.origin;
    for (Vec3& step : grid.steps) step = scale * step;
    progress.begin("Writing " + io::to_utf8(job_.output.filename().native()));
    io::Output output(job_.output, {.written = &result.written, .inputs = files()}, progress);
    result.totals =
        write_tiles({folder_, tiling_, rounds, grid, options_.fills_image,
                     arguments_.has("numbering"), arguments_.get<double>("target-dihedral")},
                    scene, output, report.findings, progress);
    report.append(output.publish());
    folder_.discard();

    const analysis::Quality quality = analysis::overall(result.totals.tets);
    report.figures = {{"tetrahedra", static_cast<double>(quality.elements)},
                      {"min_dihedral", quality.smallest}};
    std::map<std::string, double> before;
    for (const auto& [id, whole] : measure_labels(labels_))
        before[labels.region_name(id)] = whole.volume;
    for (const auto& [id, measure] : result.totals.regions) {
        const std::string name = scene.legend.region_name(id);
        report.volumes.push_back({name, before[name], measure.volume / std::pow(scale, 3)});
    }
    if (!job_.target.solver.empty())
        result.loading = io::loading_text(scene, job_.target, job_.output);
    return result;
}

}  // namespace tomomesh::runner
