#include "tomomesh/extract/extract.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/stages.hpp"

namespace tomomesh::operations {
namespace {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

std::optional<double> number_if_given(const Arguments& arguments, const std::string& name) {
    return arguments.has(name) ? std::optional(arguments.get<double>(name)) : std::nullopt;
}

Vec3 voxel_size(const Numbers& sides) {
    if (sides.size() == 1) return {sides[0], sides[0], sides[0]};
    if (sides.size() == 3) return {sides[0], sides[1], sides[2]};
    throw UsageError("--voxel-size takes one length, or three: x,y,z");
}

membranes::ClosingOptions closing_options(const Arguments& arguments) {
    const BoxChoice choice = box_of(arguments);
    return {.ends = arguments.get<std::string>("ends") == "round" ? membranes::Ends::round
                                                                  : membranes::Ends::flat,
            .seeds = seeds_of(arguments),
            .drawn = pen_strokes_of(arguments),
            .erased = eraser_strokes_of(arguments),
            .beam = beam_of(arguments),
            .box = choice.box,
            .lamella = choice.lamella};
}

Report run_extract(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    const std::string unit = declared_unit(scene);
    std::optional<Polytope> lamella;
    Report report = extract::extract(scene, extract_options(arguments), progress, &lamella);
    if (box_of(arguments).box) {
        const Arguments clipping{{{"box", arguments.values.at("box")}}};
        const auto& parameters = find_operation("repair").parameters;
        report.append(repair_scene(scene, complete(parameters, clipping), lamella, progress));
    }
    if (!unit.empty()) scene.unit = unit;
    return report;
}

std::vector<Parameter> extract_parameters() {
    const molecules::MoleculeOptions molecule;
    return {
        {.name = "membranes",
         .help = "Take these labels, objects or files as membranes, and mesh the compartments that "
                 "they bound.",
         .type = ParameterType::texts,
         .placeholder = "LIST|all"},
        choice_parameter("ends",
                         "Carry a membrane on with the least bending where it was not seen, or "
                         "close it flat from rim to rim.",
                         {"round", "flat"}),
        {.name = "inside",
         .help = "This point lies in a compartment of its own, however open that is. Points of one "
                 "name share one.",
         .type = ParameterType::texts,
         .placeholder = "[NAME=]x,y,z"},
        {.name = "outside",
         .help = "This point lies in no compartment.",
         .type = ParameterType::texts,
         .placeholder = "x,y,z"},
        {.name = "draw",
         .help =
             "Add a missing stretch of membrane along these points, in a slice across this axis "
             "of the image.",
         .type = ParameterType::texts,
         .placeholder = "AXIS:x,y,z,x,y,z..."},
        {.name = "erase",
         .help =
             "Leave out the membrane's voxels within this radius of the line through these points.",
         .type = ParameterType::texts,
         .placeholder = "R:x,y,z..."},
        text_parameter("beam", "x|y|z|dx,dy,dz",
                       "The direction of the electron beam. By default it is the one that the "
                       "membranes face least."),
        box_parameter(),
        {.name = "voxel-size",
         .help = "Use this voxel size in place of the file's. Give one length, or three.",
         .type = ParameterType::reals,
         .min = least_scale,
         .max = greatest_scale,
         .placeholder = "x,y,z",
         .length_power = 1},
        {.name = "level",
         .help = "Take the image as a density, and enclose what is above this value. With "
                 "--membranes, that is the membrane.",
         .placeholder = "X"},
        {.name = "labels",
         .help = "Extract only these labels or IMOD objects, as in 2,5-7,Golgi.",
         .type = ParameterType::texts,
         .placeholder = "LIST"},
        {.name = "merge",
         .help = "Make one region of these labels or objects, or of all, named after the first. "
                 "Surfaces are merged by `repair` and `mesh`.",
         .type = ParameterType::texts,
         .placeholder = "LIST"},
        {.name = "crop",
         .help =
             "Keep only this block of an image, given by its first and last voxel, counted from 0.",
         .type = ParameterType::reals,
         .min = 0,
         .count = 6,
         .placeholder = "x0,y0,z0,x1,y1,z1"},
        without_default(integer_parameter(
            "largest",
            "Keep only this many labels, those with the most voxels, and any that --labels names.",
            1, 1, 1'000'000'000)),
        positive_parameter("grow", "L", "Let the labels grow into label 0 by up to this length."),
        positive_parameter("smooth-labels", "L",
                           "Give each voxel the label that is most common within this radius."),
        integer_parameter("min-island",
                          "Drop pieces, and fill cavities, of fewer voxels than this.", 0, 0,
                          1'000'000'000),
        advanced(integer_parameter(
            "voxel-smoothing", "Smooth the steps of voxels away in this many passes; 0 keeps them.",
            voxels::LabelOptions::default_smoothing, 0, 1000)),
        advanced(flag_parameter(
            "from-contours",
            "Rebuild IMOD objects from their closed contours, ignoring stored meshes.")),
        advanced(positive_parameter("resolution", "L",
                                    "Sample closed contours, a neuron, a molecule, or membranes "
                                    "that are surfaces, at this spacing.")),
        advanced(real_parameter(
            "blobbyness", "Let each atom's density fall off at this rate; nearer to 0 is smoother.",
            molecule.blobbyness, -10, -0.01)),
        advanced(real_parameter("isovalue", "Put a molecule's surface at this density.",
                                molecule.isovalue, 0.001, 1e6)),
        advanced(flag_parameter("hetero",
                                "Include a molecule's hetero atoms: ligands, ions and water."))};
}

}  // namespace

extract::ExtractOptions extract_options(const Arguments& arguments) {
    extract::ExtractOptions options{
        .level = number_if_given(arguments, "level"),
        .keep = arguments.get_or("labels", Texts{}),
        .merge = arguments.get_or("merge", Texts{}),
        .grow = arguments.get_or("grow", 0.0),
        .smoothing_length = arguments.get_or("smooth-labels", 0.0),
        .largest = static_cast<std::size_t>(arguments.get_or<std::int64_t>("largest", 0)),
        .fills_image = box_of(arguments).image,
        .membranes = arguments.get_or("membranes", Texts{}),
        .closing = closing_options(arguments),
        .labels = {.smoothing = arguments.integer("voxel-smoothing"),
                   .min_island = static_cast<std::size_t>(arguments.integer("min-island"))},
        .from_contours = arguments.get<bool>("from-contours"),
        .resolution = number_if_given(arguments, "resolution"),
        .molecule = {.blobbyness = arguments.get<double>("blobbyness"),
                     .isovalue = arguments.get<double>("isovalue"),
                     .hetero = arguments.get<bool>("hetero")}};
    if (arguments.has("voxel-size"))
        options.voxel_size = voxel_size(arguments.get<Numbers>("voxel-size"));
    if (arguments.has("crop")) options.crop = make_crop(arguments.get<Numbers>("crop"));
    if (options.level && !(options.keep.empty() && options.merge.empty()))
        throw UsageError("--level makes one object, so it does not go with --labels or --merge");
    const membranes::ClosingOptions& closing = options.closing;
    if (options.membranes.empty() &&
        !(closing.seeds.empty() && closing.drawn.empty() && closing.erased.empty())) {
        throw UsageError(
            "--inside, --outside, --draw and --erase steer the closing of membranes. Say which "
            "labels are membranes, as in --membranes all");
    }
    return options;
}

Operation extract_operation() {
    return {.name = "extract",
            .title = "Extract surfaces",
            .help =
                "Make surfaces from a label image, a density, an IMOD model, a neuron or a "
                "molecule, or close membranes round their compartments.",
            .example = "membranes.mrc -o compartments.vtp --membranes all",
            .stage = Stage::open,
            .parameters = extract_parameters(),
            .run = run_extract};
}

}  // namespace tomomesh::operations
