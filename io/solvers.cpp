#include "tomomesh/io/solvers.hpp"

#include "tomomesh/model/lists.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/mcell/mdl_writer.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"

namespace tomomesh::io {
namespace {

namespace fs = std::filesystem;

/// How much a solver cares about the unit.
enum class UnitNeed {
    none,
    usual,  // its own is used if the scene's is known
    known,  // it is told the scale, so --unit may choose any
    fixed,
};

/// One way to hand a mesh to a solver. Each solver's first is its default.
struct Route {
    std::string_view solver;
    std::string_view title;
    std::string_view extension;
    std::string_view unit;
    UnitNeed need;
    bool second_order;
    std::string_view loading;  // a format, of `file`, `scale` to metres, and `unit`
};

constexpr std::array<Route, 7> routes{{
    {"dolfinx", "DOLFINx", ".xdmf", "", UnitNeed::none, true,
     "from dolfinx import io\n"
     "from mpi4py import MPI\n"
     "with io.XDMFFile(MPI.COMM_WORLD, {file}, \"r\") as file:\n"
     "    mesh = file.read_mesh(name=\"mesh\")\n"
     "    mesh.topology.create_connectivity(2, 3)\n"
     "    cell_tags = file.read_meshtags(mesh, name=\"cell_tags\")\n"
     "    facet_tags = file.read_meshtags(mesh, name=\"facet_tags\")\n"},
    {"smart", "SMART", ".h5", "um", UnitNeed::usual, false,
     "from smart.mesh import ParentMesh\n"
     "mesh = ParentMesh(mesh_filename={file}, mesh_filetype=\"hdf5\", name=\"parent_mesh\")\n"
     "regions = {regions}\n"
     "markers = {markers}\n"
     "# Give each Compartment one of these numbers, and lengths in {unit}.\n"},
    {"smart", "SMART", ".xml", "um", UnitNeed::usual, false,
     "from smart.mesh import ParentMesh\n"
     "mesh = ParentMesh(mesh_filename={file}, mesh_filetype=\"xml\", name=\"parent_mesh\")\n"
     "regions = {regions}\n"
     "markers = {markers}\n"
     "# Give each Compartment one of these numbers, and lengths in {unit}.\n"},
    {"steps", "STEPS", ".msh", "um", UnitNeed::known, false,
     "import steps.interface\n"
     "from steps.geom import DistMesh, TetMesh\n"
     "mesh = TetMesh.LoadGmsh({file}, {scale})\n"
     "regions = {{key[1]: tets for key, tets in mesh.tetGroups.items() if key[0] == 0}}\n"
     "markers = {{key[1]: tris for key, tris in mesh.triGroups.items() if key[0] == 0}}\n"
     "# Both are by name. For STEPS 4's distributed solver, use these lines instead:\n"
     "# mesh = DistMesh({file}, {scale})\n"
     "# regions, markers = mesh.tetGroups, mesh.triGroups\n"},
    {"steps", "STEPS", ".inp", "um", UnitNeed::known, false,
     "import steps.interface\n"
     "from steps.geom import TetMesh\n"
     "mesh = TetMesh.LoadAbaqus({file}, {scale})\n"
     "regions, markers = mesh.tetGroups, mesh.triGroups  # both are by name\n"},
    {"mcell", "MCell", ".mdl", mdl_unit, UnitNeed::fixed, true, "INCLUDE_FILE = {file}\n"},
    {"comsol", "COMSOL", ".mphtxt", "m", UnitNeed::usual, false,
     "// Or in the window: Mesh > Import. The geometry's lengths must be in {unit}.\n"
     "model.component(\"comp1\").mesh(\"mesh1\").create(\"imp1\", \"Import\");\n"
     "model.component(\"comp1\").mesh(\"mesh1\").feature(\"imp1\").set(\"filename\", {file});\n"
     "model.component(\"comp1\").mesh(\"mesh1\").run();\n"},
}};

/// The ending that asks for a format, in lower case. Empty for a name such as "TS_01.10Apx".
std::string format_extension(const fs::path& path) {
    const std::string ending = lower_case(path.extension().native());
    const auto has_it = [&](const Format& format) {
        return std::ranges::count(format.extensions, ending) > 0;
    };
    const bool is_other = ending == ".gz" || ending == ".csv" || ending == ".tomomesh";
    return is_other || std::ranges::any_of(formats(), has_it) ? ending : "";
}

/// Without an extension, the solver's default.
const Route& route_for(const Target& target, const fs::path& path = {}) {
    const std::string extension = format_extension(path);
    std::vector<std::string_view> taken;
    std::string_view title;
    for (const Route& route : routes) {
        if (route.solver != target.solver) continue;
        if (extension.empty() || extension == route.extension) return route;
        taken.push_back(route.extension);
        title = route.title;
    }
    if (taken.empty()) {
        throw UsageError(fmt::format("there is no solver {}. Use one of: {}.",
                                     excerpt(target.solver), fmt::join(solver_names(), ", ")));
    }
    throw UsageError(fmt::format("{}: {} does not take this format. Use {}, or no extension.",
                                 to_utf8(path.native()), title, fmt::join(taken, " or ")));
}

/// A path or a name as a string of Python, Java or MDL, which all escape these characters alike.
std::string literal(const std::string& raw) {
    std::string text = "\"";
    for (const char c : to_utf8(raw)) {
        if (c == '"' || c == '\\') text += '\\';
        text += static_cast<unsigned char>(c) < ' ' || c == '\x7F'
                    ? fmt::format("\\{:03o}", static_cast<int>(c))
                    : std::string(1, c);
    }
    return text + '"';
}

/// The numbers by name, in Python.
template <class Entry, class Name>
std::string dictionary(const std::map<std::int32_t, Entry>& table, const Name& name_of) {
    std::vector<std::string> rows;
    rows.reserve(table.size());
    for (const auto& row : table)
        rows.push_back(fmt::format("{}: {}", literal(name_of(row.first)), row.first));
    return fmt::format("{{{}}}", fmt::join(rows, ", "));
}

/// SMART refuses a number that is both a region's and a marker's. The regions keep theirs, which
/// may be an image's labels, and such a marker gets the lowest that is free.
Report renumber_for_smart(Scene& scene) {
    Legend& legend = scene.legend;
    std::map<MarkerId, MarkerId> moved;
    MarkerId free = 1;
    for (const auto& row : legend.regions) {
        if (!legend.markers.contains(row.first)) continue;
        while (legend.regions.contains(free) || legend.markers.contains(free)) ++free;
        Marker& marker = legend.markers[moved[row.first] = free] = legend.markers.at(row.first);
        marker.name = legend.marker_name(row.first);
        legend.markers.erase(row.first);
    }
    if (moved.empty()) return {};
    const auto number = [&](MarkerId id) { return moved.contains(id) ? moved.at(id) : id; };
    scene.volume.renumber(std::identity(), number);
    for (TriangleData& triangle : scene.surface.all_data<3>())
        triangle.wall.marker = number(triangle.wall.marker);
    return {{{"tags_renumbered",
              "gave new numbers to the markers that shared a number with a region, as SMART needs",
              moved.size()}}};
}

/// Numbers the entries that are in use from `next` on, and leaves out the others.
template <class Entry, class Name>
std::map<std::int32_t, std::int32_t> count_up(std::map<std::int32_t, Entry>& table,
                                              const std::set<std::int32_t>& used,
                                              std::int32_t& next, const Name& name_of) {
    std::map<std::int32_t, std::int32_t> numbers;
    std::map<std::int32_t, Entry> renumbered;
    for (const std::int32_t id : used) {
        if (id == 0) continue;
        Entry& entry = renumbered[numbers[id] = next++] = table[id];
        entry.name = name_of(id);
    }
    table = std::move(renumbered);
    return numbers;
}

/// STEPS 4 needs the tags to run from 1 in the order of a Gmsh file: markers, then regions.
Report renumber_for_steps(Scene& scene) {
    auto list = scene.volume.list();
    const std::set<MarkerId> marked(list->markers.begin(), list->markers.end());
    const std::set<RegionId> filled(list->regions.begin(), list->regions.end());
    list.reset();  // or renumbering would copy it
    Legend& legend = scene.legend;
    std::int32_t next = 1;
    auto markers =
        count_up(legend.markers, marked, next, [&](MarkerId id) { return legend.marker_name(id); });
    auto regions =
        count_up(legend.regions, filled, next, [&](RegionId id) { return legend.region_name(id); });
    scene.volume.renumber([&](RegionId id) { return regions[id]; },
                          [&](MarkerId id) { return markers[id]; });
    for (TriangleData& triangle : scene.surface.all_data<3>()) {
        const Wall& wall = triangle.wall;
        triangle.wall = {regions[wall.front], regions[wall.back], markers[wall.marker]};
    }
    return {{{"tags_renumbered",
              "numbered the markers and then the regions from 1 on, as STEPS needs: pick them by "
              "name"}}};
}

/// Empty to leave the scene in its own.
std::string unit_for(const Target& target, const std::string& unit_of_scene) {
    if (!target.unit.empty() || target.solver.empty()) return target.unit;
    const Route& route = route_for(target);
    return route.need == UnitNeed::usual && unit_length(unit_of_scene) == 0
               ? ""
               : std::string(route.unit);
}

}  // namespace

std::vector<std::string> solver_names() {
    std::vector<std::string> names;
    for (const Route& route : routes) {
        if (names.empty() || names.back() != route.solver) names.emplace_back(route.solver);
    }
    return names;
}

fs::path path_for(const Target& target, fs::path path, bool second_order) {
    // Nothing but MCell reads MDL, so such a file is always for it.
    const bool is_mdl = lower_case(path.extension().native()) == ".mdl";
    if (target.solver.empty() && !is_mdl) return path;
    const Route& route = route_for(target.solver.empty() ? Target{"mcell"} : target, path);
    if (route.need == UnitNeed::fixed && !target.unit.empty() && target.unit != route.unit) {
        throw UsageError(
            fmt::format("{} takes all lengths as {}. Leave out --unit.", route.title, route.unit));
    }
    if (second_order && !route.second_order) {
        throw UsageError(
            fmt::format("{} cannot read tomomesh's second-order elements. Mesh without --order 2, "
                        "or make them first order again with `improve`.",
                        route.title));
    }
    if (format_extension(path).empty() && path.has_filename()) path += route.extension;
    return path;
}

std::string msh_version_for(const Target& target) {
    const std::string& asked = target.msh_version;
    if (target.solver != "steps") return asked.empty() ? WriteOptions{}.msh_version : asked;
    if (!asked.empty() && asked != "2.2")
        throw UsageError("STEPS needs version 2.2 of a Gmsh file. Leave out --msh-version.");
    return "2.2";
}

void require_unit(const Target& target, const std::string& unit_of_scene) {
    const std::string unit = unit_for(target, unit_of_scene);
    if (unit.empty() || unit_length(unit_of_scene) > 0) return;
    throw InputError(fmt::format(
        "cannot convert to {}{}: the unit of the lengths is not known. Give --input-unit, and no "
        "--scale.",
        unit, target.unit.empty() ? fmt::format(" for {}", route_for(target).title) : ""));
}

std::string loading_text(const Scene& scene, const Target& target, const fs::path& file) {
    const Legend& legend = scene.legend;
    return fmt::format(
        fmt::runtime(route_for(target, file).loading), fmt::arg("file", literal(file)),
        fmt::arg("scale", unit_length(scene.unit)),
        fmt::arg("unit",
                 unit_length(scene.unit) > 0 ? unit_symbol(scene.unit) : "the input's unit"),
        fmt::arg("regions",
                 dictionary(legend.regions, [&](RegionId id) { return legend.region_name(id); })),
        fmt::arg("markers",
                 dictionary(legend.markers, [&](MarkerId id) { return legend.marker_name(id); })));
}

Delivery deliver(Scene& scene, const Target& target, const fs::path& path, WriteOptions options,
                 Progress& progress) {
    const fs::path file = path_for(target, path, scene.volume.is_second_order());
    require_unit(target, scene.unit);
    options.msh_version = msh_version_for(target);
    Delivery delivery;
    if (const std::string unit = unit_for(target, scene.unit); !unit.empty())
        delivery.report = convert_unit(scene, unit);
    if (target.solver.empty()) {
        delivery.report.append(write_scene(scene, file, options, progress));
        return delivery;
    }
    const Route& route = route_for(target, file);
    if (route.solver == "smart") delivery.report.append(renumber_for_smart(scene));
    if (route.extension == ".msh" && !scene.volume.empty())
        delivery.report.append(renumber_for_steps(scene));
    delivery.loading = loading_text(scene, target, file);
    const auto for_mcell = [&](const Scene& written, Output& output) {
        delivery.loading += write_mdl(written, output);
    };
    delivery.report.append(route.extension == ".mdl"
                               ? write_scene(scene, file, options, progress, for_mcell)
                               : write_scene(scene, file, options, progress));
    return delivery;
}

}  // namespace tomomesh::io
