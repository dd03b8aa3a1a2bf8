#include "tomomesh/model/sources/source.hpp"

#include <fmt/core.h>

#include "tomomesh/model/sources/numbered_labels.hpp"

namespace tomomesh {
namespace {

void gather(const Image& image, SourceFacts& facts) {
    const std::optional<Image> whole = numbered_labels(image);
    facts.values = survey(whole ? *whole : image);
    facts.kind = facts.values.is_labels ? "labels" : "density";
    facts.bounds = image.grid.bounds();
    facts.voxel_size = image.grid.spacing();
    facts.size = image.grid.size;
    facts.origin = image.grid.origin;
    facts.voxel_type = image.type_name();
}

void gather(const ContourModel& model, SourceFacts& facts) {
    facts.kind = "contours";
    facts.voxel_size = model.spacing;
    const auto include = [&](const std::vector<Vec3>& points) {
        for (const Vec3& p : points) facts.bounds.add(model.position(p));
    };
    for (const ContourObject& object : model.objects) {
        const auto kind = static_cast<std::size_t>(object.kind);
        ObjectFacts row{object.name, std::array{"closed", "open", "scattered"}[kind],
                        object.contours.size(), 0, object.mesh_triangles.size()};
        for (const Contour& contour : object.contours) {
            row.points += contour.points.size();
            include(contour.points);
        }
        include(object.mesh_points);
        facts.objects.push_back(row);
    }
}

void gather(const Molecule& molecule, SourceFacts& facts) {
    facts.kind = "molecule";
    facts.atoms = molecule.atoms.size();
    for (const Atom& atom : molecule.atoms) {
        facts.bounds.add(atom.position);
        facts.hetero_atoms += atom.hetero ? 1 : 0;
    }
}

void gather(const Neuron& neuron, SourceFacts& facts) {
    facts.kind = "neuron";
    facts.segments = neuron.segments.size();
    facts.bounds = neuron.bounds();
}

std::string sides(const Vec3& size) {
    return fmt::format("{:.6g} x {:.6g} x {:.6g}", size.x, size.y, size.z);
}

std::string describe_image(const SourceFacts& facts) {
    const ImageSurvey& values = facts.values;
    std::string text = fmt::format(
        "{}: {} of {} x {} x {} voxels ({})\n  voxel size {}, first voxel at {}\n", facts.name,
        values.is_labels ? "label image" : "density", facts.size[0], facts.size[1], facts.size[2],
        facts.voxel_type, sides(facts.voxel_size), to_string(facts.origin));
    if (!values.is_labels) {
        return text + fmt::format(
                          "  values from {:.6g} to {:.6g}, mean {:.6g}, deviation {:.6g}\n"
                          "  for an isosurface, try --level {:.4g}\n",
                          values.min, values.max, values.mean, values.deviation,
                          values.suggested_level);
    }
    for (const LabelSize& row : values.labels) {
        text += fmt::format("  label {} ({}): {} voxels, volume {:.6g}\n", row.label, row.name,
                            row.voxels, row.volume);
    }
    return values.labels.empty() ? text + "  no voxel has a label above 0\n" : text;
}

std::string describe_contours(const SourceFacts& facts) {
    std::string text =
        fmt::format("{}: contour model, pixel size {}\n", facts.name, sides(facts.voxel_size));
    std::size_t number = 0;
    for (const ObjectFacts& row : facts.objects) {
        text += fmt::format("  object {} ({}): {} {} contours, {} points, {} stored triangles\n",
                            ++number, row.name, row.contours, row.kind, row.points, row.triangles);
    }
    return text;
}

}  // namespace

SourceFacts facts_of(const Source& source) {
    SourceFacts facts{.name = source.name};
    std::visit([&](const auto& content) { gather(content, facts); }, source.content);
    return facts;
}

std::string describe(const SourceFacts& facts) {
    if (facts.kind == "contours") return describe_contours(facts);
    if (facts.kind == "neuron") {
        return fmt::format("{}: neuron of {} segments\n  extent {}\n", facts.name, facts.segments,
                           sides(facts.bounds.size()));
    }
    if (facts.kind != "molecule") return describe_image(facts);
    return fmt::format("{}: molecule of {} atoms, of which {} are hetero atoms\n  extent {}\n",
                       facts.name, facts.atoms, facts.hetero_atoms, sides(facts.bounds.size()));
}

}  // namespace tomomesh
