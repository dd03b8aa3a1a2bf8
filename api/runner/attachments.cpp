#include "tomomesh/runner/attachments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/points/point_table.hpp"
#include "tomomesh/model/lengths.hpp"
#include "tomomesh/operations/attachments.hpp"
#include "tomomesh/operations/model_edits.hpp"
#include "tomomesh/runner/runner.hpp"

namespace tomomesh::runner {
namespace {

/// Takes the axes of the reference to those of the particle in its tomogram.
modelling::Motion orientation_of(const io::EulerAngles& angles) {
    return modelling::rotation({0, 0, -angles.x})
        .then(modelling::rotation({0, -angles.y, -angles.z}));
}

void keep_one_tomogram(const io::Input& input, const operations::Arguments& arguments,
                       io::PointTable& table) {
    constexpr std::size_t most_named = 5;
    std::set<std::string> names;
    for (const io::PointRow& row : table.rows) names.insert(row.tomogram);
    if (!arguments.has("tomogram") && names.size() == 1) return;
    const auto chosen = arguments.get_or<std::string>("tomogram", "");
    std::erase_if(table.rows, [&](const io::PointRow& row) { return row.tomogram != chosen; });
    if (!table.rows.empty()) return;
    std::vector<std::string> some(names.begin(), names.end());
    some.resize(std::min(some.size(), most_named));
    input.fail(chosen.empty() ? fmt::format("its points are from {} tomograms", names.size())
                              : fmt::format("it has no point of the tomogram \"{}\"", chosen),
               fmt::format("Give --tomogram with one of their names: {}.", fmt::join(some, ", ")));
}

void attach_points(const std::string& path, const operations::Arguments& arguments,
                   operations::Attachments& attachments) {
    const io::Input input(path);
    io::PointTable table = io::read_points(input);
    keep_one_tomogram(input, arguments, table);
    if (table.is_centred && !arguments.has("origin")) {
        input.fail("its coordinates count from the middle of the tomogram",
                   "Give --origin with the place of that middle in the scene.");
    }
    const auto per_unit = [&](const std::string& unit) {
        if (metres_in(arguments.unit) != 0) return unit_ratio(unit, arguments.unit);
        input.fail(
            fmt::format("it has lengths in {}, but the unit of the scene is not known", unit),
            "Give --input-unit, or set the unit in the window.");
    };
    const auto scale_of = [&](const io::PointRow& row) {
        if (arguments.has("pixel-size")) return arguments.get<double>("pixel-size");
        if (!table.in_pixels) return table.unit.empty() ? 1 : per_unit(table.unit);
        if (row.pixel_size > 0) return row.pixel_size * per_unit("angstrom");
        input.fail("it counts in pixels, and does not say how large they are",
                   "Give --pixel-size.");
    };
    if (table.in_pixels && !arguments.has("pixel-size")) {
        attachments.notes.push_back(
            {"pixel_size_assumed",
             fmt::format("{}: took its coordinates to count pixels of {:g} {}; if they were picked "
                         "in a binned tomogram, give --pixel-size",
                         path, scale_of(table.rows[0]), arguments.unit)});
    }
    for (const io::PointRow& row : table.rows) {
        Vec3 shift = scale_of(row) * row.shift;
        if (row.shift_angstroms != Vec3{}) shift += per_unit("angstrom") * row.shift_angstroms;
        const modelling::Motion subtomogram = orientation_of(row.subtomogram_angles);
        modelling::Motion place = orientation_of(row.angles).then(subtomogram);
        place.shift = operations::point_of(arguments, "origin") + scale_of(row) * row.position -
                      subtomogram.turn(shift);
        attachments.places.push_back(place);
    }
}

}  // namespace

operations::Arguments with_attachments(const std::string& operation,
                                       operations::Arguments arguments,
                                       std::vector<std::filesystem::path>& files,
                                       Progress& progress) {
    const std::vector<operations::Parameter>& parameters =
        operations::find_operation(operation).parameters;
    std::shared_ptr<operations::Attachments> attachments;
    for (const operations::Parameter& parameter : parameters) {
        if (parameter.file == operations::FileKind::none || !arguments.has(parameter.name))
            continue;
        const operations::Arguments all = operations::complete(parameters, arguments);
        const auto& path = all.get<std::string>(parameter.name);
        if (!attachments) attachments = std::make_shared<operations::Attachments>();
        if (parameter.file == operations::FileKind::points) {
            attach_points(path, all, *attachments);
            files.emplace_back(path);
        } else {
            const Project other = open_project({path}, progress);
            attachments->scene = *other.scene;
            files.insert(files.end(), other.files.begin(), other.files.end());
        }
    }
    arguments.attachments = attachments;
    return arguments;
}

}  // namespace tomomesh::runner
