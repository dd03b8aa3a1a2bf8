// tomomesh._core: the library as it is, for the package to build on. Arrays come in as buffers and
// go out as bytes, so one build serves every version of NumPy.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <mutex>
#include <tomomesh/tomomesh.hpp>
#include <utility>

namespace py = pybind11;

namespace tomomesh {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;
using Names = std::map<std::int32_t, std::string>;
using Triple = std::array<double, 3>;
using Unlocked = py::call_guard<py::gil_scoped_release>;

/// Lets one thread follow and stop the work of another, which never waits for the GIL.
class Control {
public:
    using Events = std::vector<std::pair<std::string, double>>;

    Watcher watcher() {
        return stoppable(stop_.get_token(), [this](const std::string& stage, double fraction) {
            const std::scoped_lock lock(mutex_);
            events_.emplace_back(stage, fraction);
            return true;
        });
    }

    Events take() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(events_, {});
    }

    void stop() { stop_.request_stop(); }

private:
    std::stop_source stop_;
    std::mutex mutex_;
    Events events_;
};

/// A message may hold a file's name, which need not be UTF-8.
py::str text(const std::string& bytes) {
    return py::reinterpret_steal<py::str>(
        PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

template <class Work>
auto unlocked(const Work& work) {
    const py::gil_scoped_release release;
    return work();
}

Options options_of(const Pairs& pairs) {
    Options options;
    for (const auto& [name, value] : pairs) options.push_back({name, value});
    return options;
}

py::list rows_of(const std::vector<Note>& notes) {
    py::list rows;
    for (const Note& note : notes)
        rows.append(py::make_tuple(note.kind, text(note.message), note.position));
    return rows;
}

py::dict dict_of(const Names& names) {
    py::dict dict;
    for (const auto& [number, name] : names) dict[py::int_(number)] = text(name);
    return dict;
}

template <class Row>
py::bytes bytes_of(const std::vector<Row>& rows) {
    return {reinterpret_cast<const char*>(rows.data()), rows.size() * sizeof(Row)};
}

template <class Row>
void fill(std::vector<Row>& rows, const py::handle& bytes) {
    const auto raw = bytes.cast<std::string_view>();
    rows.resize(raw.size() / sizeof(Row));
    raw.copy(reinterpret_cast<char*>(rows.data()), rows.size() * sizeof(Row));
}

void each_array(auto& mesh, const auto& visit) {
    visit("points", mesh.points);
    visit("tetrahedra", mesh.tetrahedra);
    visit("regions", mesh.regions);
    visit("triangles", mesh.triangles);
    visit("markers", mesh.markers);
    visit("tetrahedron_edge_nodes", mesh.tetrahedron_edge_nodes);
    visit("triangle_edge_nodes", mesh.triangle_edge_nodes);
}

Model from_arrays(const py::dict& arrays, const py::dict& fields, Names regions, Names markers,
                  std::string unit, const std::map<std::string, int>& length_powers) {
    MeshArrays mesh;
    MeshData data;
    each_array(mesh, [&](const char* name, auto& rows) { fill(rows, arrays[name]); });
    fill(data.sides, arrays["sides"]);
    for (const auto& [name, values] : fields) fill(data.fields[name.cast<std::string>()], values);
    mesh.region_names = std::move(regions);
    mesh.marker_names = std::move(markers);
    mesh.unit = std::move(unit);
    return unlocked([&] { return Model::from_arrays(mesh, data, length_powers); });
}

py::tuple arrays_of(const Model& model) {
    const MeshArrays mesh = unlocked([&] { return model.arrays(); });
    py::dict arrays;
    each_array(mesh, [&](const char* name, const auto& rows) { arrays[name] = bytes_of(rows); });
    return py::make_tuple(arrays, dict_of(mesh.region_names), dict_of(mesh.marker_names),
                          text(mesh.unit));
}

py::tuple data_of(const Model& model) {
    const MeshData data = unlocked([&] { return model.data(); });
    py::dict fields;
    for (const auto& [name, values] : data.fields) fields[text(name)] = bytes_of(values);
    return py::make_tuple(bytes_of(data.sides), fields, bytes_of(data.parents));
}

/// `type` counts as ImageView::Type does.
Model from_image(const py::buffer& voxels, std::size_t type, std::optional<Triple> voxel_size,
                 Triple origin, std::string unit, Names names, Control& control) {
    constexpr std::array item_sizes{1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    const py::buffer_info buffer = voxels.request();
    if (buffer.ndim != 3 || buffer.itemsize != item_sizes.at(type))
        throw py::type_error("the buffer is no image of this type");
    const auto side = [&](std::size_t axis) {
        return static_cast<std::size_t>(buffer.shape[axis]);
    };
    const ImageView view{buffer.ptr,
                         static_cast<ImageView::Type>(type),
                         {side(2), side(1), side(0)},
                         {{buffer.strides[2], buffer.strides[1], buffer.strides[0]}},
                         voxel_size,
                         origin,
                         std::move(unit),
                         std::move(names)};
    return unlocked([&] { return Model::from_image(view, control.watcher()); });
}

Model read(const std::vector<std::string>& names,
           const std::optional<std::array<std::size_t, 6>>& crop, Control& control) {
    const std::vector<std::filesystem::path> paths(names.begin(), names.end());
    return crop ? Model::read_cropped(paths, *crop, control.watcher())
                : Model::read(paths, control.watcher());
}

Model apply_step(const Model& model, const std::string& operation, const Pairs& options,
                 const std::optional<Simplices>& selection, Control& control) {
    return selection ? model.apply_to(*selection, operation, options_of(options), control.watcher())
                     : model.apply(operation, options_of(options), control.watcher());
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
    try {
        if (thrown) std::rethrow_exception(thrown);
    } catch (const Failure& failure) {
        const py::object error = py::module_::import("tomomesh._errors")
                                     .attr("error_for")(static_cast<int>(failure.kind()),
                                                        text(failure.what()), failure.position());
        PyErr_SetObject(py::type::of(error).ptr(), error.ptr());
    }
}

void define_model(py::module_& module) {
    py::class_<Model>(module, "Model")
        .def_static("read", read, Unlocked())
        .def_static("from_image", from_image)
        .def_static("from_arrays", from_arrays)
        .def_static("join", &Model::join, Unlocked())
        .def_static("from_bytes", &Model::from_bytes, Unlocked())
        .def_static(
            "generate",
            [](const std::string& operation, const Pairs& options) {
                return Model::generate(operation, options_of(options));
            },
            Unlocked())
        .def("to_bytes",
             [](const Model& model) {
                 return py::bytes(unlocked([&] { return model.to_bytes(); }));
             })
        .def("apply", apply_step, Unlocked())
        .def(
            "run",
            [](const Model& model, const std::string& recipe, Control& control) {
                return model.run(recipe, control.watcher());
            },
            Unlocked())
        .def("write",
             [](const Model& model, const std::string& path, const Pairs& options,
                Control& control) {
                 return rows_of(unlocked(
                     [&] { return model.write(path, options_of(options), control.watcher()); }));
             })
        .def("arrays", arrays_of)
        .def("data", data_of)
        .def("length_powers", &Model::length_powers)
        .def("notes", [](const Model& model) { return rows_of(model.notes()); })
        .def("defects",
             [](const Model& model, Control& control) {
                 return rows_of(unlocked([&] { return model.defects(control.watcher()); }));
             })
        .def(
            "quality",
            [](const Model& model) {
                const MeshQuality q = model.quality();
                return std::tuple(q.elements, q.poor, q.min_angle, q.max_angle, q.worst_position);
            },
            Unlocked())
        .def("figures", &Model::figures)
        .def("report", &Model::report, Unlocked())
        .def("simplices", &Model::simplices, Unlocked())
        .def("find",
             [](const Model& model, const SimplexName& name) {
                 const auto data = model.find(name);
                 return data ? std::optional(std::tuple(data->region, data->marker, data->sides))
                             : std::nullopt;
             })
        .def("star", &Model::star, Unlocked())
        .def("closure", &Model::closure, Unlocked())
        .def("link", &Model::link, Unlocked())
        .def("select_region", &Model::select_region, Unlocked())
        .def("select_marker", &Model::select_marker, Unlocked());
}

}  // namespace
}  // namespace tomomesh

PYBIND11_MODULE(_core, module) {
    using namespace tomomesh;
    py::register_local_exception_translator(translate);
    py::class_<Control>(module, "Control")
        .def(py::init())
        .def("stop", &Control::stop)
        .def("take", [](Control& control) {
            py::list events;
            for (const auto& [stage, fraction] : control.take())
                events.append(py::make_tuple(text(stage), fraction));
            return events;
        });
    define_model(module);
    module.def("limit_threads", limit_threads);
    module.def("version", library_version);
}
