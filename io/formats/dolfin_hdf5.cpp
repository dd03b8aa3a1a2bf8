#include <algorithm>

#include "tomomesh/io/companions.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/hdf5/datasets.hpp"
#include "tomomesh/io/hdf5/images.hpp"
#include "tomomesh/io/hdf5/mesh_file.hpp"
#include "tomomesh/io/mesh/arrays.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/mesh/tagged_cells.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"

// A mesh and its mesh functions, in the layout of legacy Dolfin's HDF5File.

namespace tomomesh::io {
namespace {

using Datasets = std::map<std::string, Dataset>;

/// The groups that hold triangles or tetrahedra, each with its last slash.
std::vector<std::string> groups_with_cells(const Datasets& datasets) {
    std::vector<std::string> groups;
    for (const auto& [path, dataset] : datasets) {
        if (!path.ends_with("/topology") || dataset.columns < 3 || dataset.columns > 4) continue;
        groups.push_back(path.substr(0, path.rfind('/') + 1));
    }
    return groups;
}

Scene read_dolfin_hdf5(const Input& input, const ReadOptions&, Progress& progress) {
    const Datasets datasets =
        read_datasets(input, {.endings = {"/coordinates", "/topology", "/values"}});
    const std::vector<std::string> groups = groups_with_cells(datasets);
    const auto mesh = std::ranges::find_if(groups, [&](const std::string& group) {
        return datasets.contains(group + "coordinates") && !datasets.contains(group + "values");
    });
    if (mesh == groups.end() || datasets.at(*mesh + "coordinates").columns != 3) {
        input.fail(
            "no group holds the coordinates and topology of a Dolfin mesh in three dimensions",
            "If an .xdmf file goes with it, open that.");
    }
    const auto fail_in = [&](const std::string& group) -> Fail {
        return [&input, group](const std::string& cause) {
            input.fail_at("group " + excerpt(group), cause);
        };
    };
    Draft draft(input, progress);
    draft.winding_is_arbitrary = true;
    draft.points = points_of(datasets.at(*mesh + "coordinates").values, fail_in(*mesh));
    const auto block_of = [&](const std::string& group) {
        const Dataset& topology = datasets.at(group + "topology");
        return CellBlock{{topology.columns == 4 ? 3 : 2, topology.columns},
                         indices_of(topology.values, draft.points.size(), fail_in(group))};
    };
    std::vector<CellBlock> lists;
    for (const std::string& group : groups) {
        const auto values = datasets.find(group + "values");
        if (values == datasets.end()) continue;
        CellBlock list = block_of(group);
        if (std::ranges::any_of(
                lists, [&](const CellBlock& other) { return other.type.nodes == list.type.nodes; }))
            continue;
        list.tags = tags_of(values->second.values, list.size(), fail_in(group));
        lists.push_back(std::move(list));
    }
    add_tagged_cells({block_of(*mesh)}, lists, draft);
    return draft.finish();
}

/// Any other HDF5 file is taken for an image.
bool is_dolfin_hdf5(const Input& input) {
    return is_hdf5(input) && input.part().empty() &&
           std::ranges::any_of(list_datasets(input), [](const DatasetEntry& dataset) {
               return dataset.path.ends_with("/topology");
           });
}

void write_dolfin_hdf5(const Scene& scene, Output& output) {
    const std::string bytes = hdf5_mesh_file(scene);
    refuse_shared_data(output.path(), bytes);
    output.open().write(bytes);
    write_name_table(scene, output.path(), output);
}

}  // namespace

Format dolfin_hdf5_format() {
    return {.name = "Dolfin HDF5",
            .extensions = {".h5", ".hdf5"},
            .kind = FormatKind::volume,
            .recognises = is_dolfin_hdf5,
            .read = read_dolfin_hdf5,
            .write = write_dolfin_hdf5,
            .keeps = {.markers = true}};
}

}  // namespace tomomesh::io
