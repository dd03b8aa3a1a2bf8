#include "tomomesh/io/hdf5/mesh_file.hpp"

#include <algorithm>
#include <mutex>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/hdf5/handle.hpp"
#include "tomomesh/io/mesh/writing/export.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {

/// On disk or, without a path, in memory. There the disk is left to Output, which makes writing
/// atomic.
class Hdf5MeshWriter::File {
public:
    File(std::filesystem::path path, const MeshCounts& counts)
        : lock_(library()),
          path_(std::move(path)),
          links_(H5Pcreate(H5P_LINK_CREATE)),
          storage_(H5Pcreate(H5P_DATASET_CREATE)),
          file_(create()) {
        check(file_);
        check(H5Pset_create_intermediate_group(links_, 1));
        check(H5Pset_obj_track_times(storage_, false));  // the same mesh gives the same bytes
        make("/mesh/coordinates", H5T_NATIVE_DOUBLE, counts.points, 3);
        make("/mesh/topology", H5T_NATIVE_INT32, counts.tets, 4);
        set_cell_type("/mesh/topology", "tetrahedron");
        link("/mesh/topology", "/mf3/topology");
        make("/mf3/values", H5T_NATIVE_INT32, counts.tets, 1);
        make("/mf2/topology", H5T_NATIVE_INT32, counts.facets + counts.unmarked_faces, 3);
        make("/mf2/values", H5T_NATIVE_INT32, counts.facets + counts.unmarked_faces, 1);
        link("/mesh/coordinates", "/mf3/coordinates");
        link("/mesh/coordinates", "/mf2/coordinates");
        make("/facets/topology", H5T_NATIVE_INT32, counts.facets, 3);
        make("/facets/values", H5T_NATIVE_INT32, counts.facets, 1);
    }

    void make(const std::string& name, hid_t type, hsize_t rows, hsize_t columns) {
        const std::array shape{rows, columns};
        const Hdf5Handle space(H5Screate_simple(columns > 1 ? 2 : 1, shape.data(), nullptr));
        check(Hdf5Handle(
            H5Dcreate2(file_, name.c_str(), type, space, links_, storage_, H5P_DEFAULT)));
    }

    /// Fills rows of a dataset, from `first` on.
    void write(const std::string& name, hsize_t first, hsize_t rows, const void* data) {
        if (rows == 0) return;
        const Hdf5Handle dataset(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
        const Hdf5Handle space(H5Dget_space(dataset));
        std::array<hsize_t, 2> shape{};
        const int rank = H5Sget_simple_extent_dims(space, shape.data(), nullptr);
        shape[0] = rows;
        const std::array<hsize_t, 2> start{first, 0};
        check(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, shape.data(),
                                  nullptr));
        const Hdf5Handle part(H5Screate_simple(rank, shape.data(), nullptr));
        check(H5Dwrite(dataset, Hdf5Handle(H5Dget_type(dataset)), part, space, H5P_DEFAULT, data));
    }

    void add_whole(const std::string& name, hid_t type, hsize_t rows, hsize_t columns,
                   const void* data) {
        make(name, type, rows, columns);
        write(name, 0, rows, data);
    }

    void add_elements(const TetList& part, std::span<const Vec3> points,
                      std::span<const TriangleIndices> unmarked_ones, MeshCounts& written) {
        write("/mesh/coordinates", written.points, points.size(), points.data());
        write("/mesh/topology", written.tets, part.tets.size(), part.tets.data());
        write("/mf3/values", written.tets, part.tets.size(), part.regions.data());
        const std::size_t faces = written.facets + written.unmarked_faces;
        for (const auto& [group, first] :
             {std::pair{std::string("/facets"), written.facets}, {"/mf2", faces}}) {
            write(group + "/topology", first, part.triangles.size(), part.triangles.data());
            write(group + "/values", first, part.triangles.size(), part.markers.data());
        }
        // Dolfin wants a value for every face.
        const std::vector<MarkerId> no_markers(unmarked_ones.size(), unmarked);
        write("/mf2/topology", faces + part.triangles.size(), unmarked_ones.size(),
              unmarked_ones.data());
        write("/mf2/values", faces + part.triangles.size(), unmarked_ones.size(),
              no_markers.data());
        written = {written.points + points.size(), written.tets + part.tets.size(),
                   written.facets + part.triangles.size(),
                   written.unmarked_faces + unmarked_ones.size()};
    }

    void flush() const { check(H5Fflush(file_, H5F_SCOPE_GLOBAL)); }

    std::string bytes() const {
        flush();
        const ssize_t size = H5Fget_file_image(file_, nullptr, 0);
        check(size);
        std::string image(static_cast<std::size_t>(size), '\0');
        check(H5Fget_file_image(file_, image.data(), image.size()));
        return image;
    }

private:
    /// Not every build of HDF5 has a lock of its own.
    static std::mutex& library() {
        static std::mutex mutex;
        return mutex;
    }

    void check(std::int64_t status) const {
        if (status >= 0) return;
        if (path_.empty())
            throw InternalError("the HDF5 library failed; there may be too little memory");
        throw InputError(to_utf8(path_.native()) +
                         ": cannot be written. Free some space, or write to another disk.");
    }

    hid_t create() const {
        if (!path_.empty())
            return H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
        constexpr std::size_t growth_bytes = 16 * limits::mebibyte;  // few reallocations
        const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
        check(H5Pset_fapl_core(access, growth_bytes, false));
        const std::string name = fmt::format("/dev/null/{}", static_cast<const void*>(this));
        return H5Fcreate(name.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access);
    }

    void link(const char* existing, const char* name) {
        check(H5Lcreate_hard(file_, existing, file_, name, links_, H5P_DEFAULT));
    }

    void set_cell_type(const char* name, const std::string& cell) {
        const Hdf5Handle type(H5Tcopy(H5T_C_S1));
        check(H5Tset_size(type, cell.size()));
        const Hdf5Handle space(H5Screate(H5S_SCALAR));
        const Hdf5Handle attribute(H5Acreate_by_name(file_, name, "celltype", type, space,
                                                     H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        check(H5Awrite(attribute, type, cell.data()));
    }

    std::scoped_lock<std::mutex> lock_;
    std::filesystem::path path_;
    Hdf5Handle links_;
    Hdf5Handle storage_;
    Hdf5Handle file_;
};

namespace {

void add_quadratic_cells(const TetList& list, int dimension, const char* name,
                         Hdf5MeshWriter::File& file) {
    const std::size_t cells = dimension == 3 ? list.tets.size() : list.triangles.size();
    std::vector<std::uint32_t> nodes;
    for (std::size_t i = 0; i < cells; ++i) {
        CellNodes cell(list, dimension, i);
        nodes.insert(nodes.end(), cell.all().begin(), cell.all().end());
    }
    file.add_whole(name, H5T_NATIVE_INT32, cells, dimension == 3 ? 10 : 6, nodes.data());
}

}  // namespace

std::vector<TriangleIndices> unmarked_faces(const TetList& list) {
    std::vector<TriangleIndices> faces;
    faces.reserve(2 * list.tets.size());
    const FaceMarkers markers(list);
    for (const TetIndices& tet : list.tets) {
        for (const auto& [a, b, c] : outward_faces) {
            TriangleIndices face{tet[a], tet[b], tet[c]};
            if (is_odd_order(face)) continue;
            std::ranges::sort(face);
            if (markers.of(face) == unmarked) faces.push_back(face);
        }
    }
    return faces;
}

std::string hdf5_mesh_file(const Scene& scene) {
    constexpr double bytes_per_tet = 150;  // the mesh, and the file twice over
    require_memory(bytes_per_tet * static_cast<double>(scene.volume.size()),
                   "putting the HDF5 file together", "Write a .vtu, or ask for a coarser mesh.");
    const auto held = scene.volume.list();
    const TetList& list = *held;
    std::vector<TriangleIndices> faces = unmarked_faces(list);
    const auto corners = std::span(list.points).first(scene.volume.vertex_count());
    Hdf5MeshWriter::File file(
        {}, {corners.size(), list.tets.size(), list.triangles.size(), faces.size()});
    MeshCounts written;
    file.add_elements(list, corners, std::exchange(faces, {}), written);
    if (!list.tet_edge_nodes.empty()) {
        file.add_whole("/quadratic/coordinates", H5T_NATIVE_DOUBLE, list.points.size(), 3,
                       list.points.data());
        add_quadratic_cells(list, 3, "/quadratic/topology", file);
        add_quadratic_cells(list, 2, "/quadratic/facets", file);
    }
    for (std::size_t i = 0; i < scene.volume_fields.size(); ++i) {
        const std::vector<double> values = flatten(scene.volume_fields[i], scene.volume);
        file.add_whole(fmt::format("/fields/{}", i), H5T_NATIVE_DOUBLE, values.size(), 1,
                       values.data());
    }
    return file.bytes();
}

Hdf5MeshWriter::Hdf5MeshWriter(const std::filesystem::path& path, const MeshCounts& counts)
    : file_(std::make_unique<File>(path, counts)) {}

Hdf5MeshWriter::~Hdf5MeshWriter() = default;

void Hdf5MeshWriter::add(const TetList& part, std::span<const TriangleIndices> unmarked) {
    file_->add_elements(part, part.points, unmarked, written_);
}

void Hdf5MeshWriter::finish() {
    file_->flush();
    file_.reset();
}

}  // namespace tomomesh::io
