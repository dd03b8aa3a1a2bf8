// Reading, meshing and writing from another program. Link to tomomesh::tomomesh.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace tomomesh {

/// An option as the command line has it, without the dashes: {"edge-length", "20"}. A flag needs
/// no value. An option that may be repeated there may be repeated here.
struct Option {
    std::string name;
    std::string value = "true";

    /// From a typed value, with every digit and in any locale: of("voxel-size", {1.2, 1.2, 3}).
    static Option of(std::string name, double number);
    static Option of(std::string name, const std::vector<double>& numbers);
    static Option of(std::string name, std::same_as<bool> auto flag) {
        return {std::move(name), flag ? "true" : "false"};
    }
};

using Options = std::vector<Option>;

/// Hears the stage and its finished share, from 0 to 1, on the calling thread. Returns whether to
/// go on.
using Watcher = std::function<bool(const std::string& stage, double fraction)>;

/// A watcher that lets any thread cancel at any time, and not only when there is progress to hear.
Watcher stoppable(std::stop_token stop, Watcher watcher = {});

/// Something that was repaired, assumed or left out.
struct Note {
    std::string kind;  // a stable word, such as "hole_capped"
    std::string message;
    std::optional<std::array<double, 3>> position;
};

/// What everything here throws. The message gives the file, the place, the cause and what to try.
class Failure : public std::runtime_error {
public:
    /// The values are the command line's exit codes.
    enum class Kind { usage = 2, input = 3, internal = 4, cancelled = 130 };

    Failure(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
    Failure(Kind kind, const std::string& message, std::optional<std::array<double, 3>> position)
        : std::runtime_error(message), kind_(kind), position_(position) {}

    Kind kind() const { return kind_; }

    /// Where in space the trouble is, if anywhere.
    const std::optional<std::array<double, 3>>& position() const { return position_; }

private:
    Kind kind_;
    std::optional<std::array<double, 3>> position_;
};

/// A mesh as plain arrays. Cells hold indices of points, from 0.
struct MeshArrays {
    std::vector<std::array<double, 3>> points;
    std::vector<std::array<std::uint32_t, 4>> tetrahedra;  // positively oriented
    std::vector<std::int32_t> regions;                     // one for each tetrahedron
    std::vector<std::array<std::uint32_t, 3>> triangles;
    std::vector<std::int32_t> markers;  // one for each triangle; 0 for none

    /// Second order only: the points on edges 01, 12, 02, 03, 13, 23 of each tetrahedron, and on
    /// edges 01, 12, 20 of each triangle.
    std::vector<std::array<std::uint32_t, 6>> tetrahedron_edge_nodes;
    std::vector<std::array<std::uint32_t, 3>> triangle_edge_nodes;

    std::map<std::int32_t, std::string> region_names;
    std::map<std::int32_t, std::string> marker_names;
    std::string unit;  // of length; empty if the input does not say
};

/// What a mesh holds beside its MeshArrays, in their order.
struct MeshData {
    /// For each triangle, the region behind it and the one that its normal points into. The space
    /// around everything is 0.
    std::vector<std::array<std::int32_t, 2>> sides{};

    std::map<std::string, std::vector<double>> fields{};  // a number or NaN for each point

    /// Straight after `refine`, for each tetrahedron the number that its parent had. Otherwise
    /// empty.
    std::vector<std::uint32_t> parents{};
};

/// A label image or a density in the caller's memory. Triples are in the order x, y, z.
struct ImageView {
    enum class Type { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };

    const void* data = nullptr;  // voxel (0, 0, 0)
    Type type = Type::uint8;
    std::array<std::size_t, 3> size{};
    std::optional<std::array<std::ptrdiff_t, 3>> strides{};  // in bytes; by default packed, x first
    std::optional<std::array<double, 3>> voxel_size{};
    std::array<double, 3> origin{};  // the centre of voxel (0, 0, 0)
    std::string unit{};
    std::map<std::int32_t, std::string> label_names{};
};

/// The dihedral angles of the tetrahedra or, if there are none, the angles of the triangles.
struct MeshQuality {
    std::size_t elements = 0;
    std::size_t poor = 0;  // with a dihedral angle under 18 degrees, or an angle under 30
    double min_angle = 0;
    double max_angle = 0;
    std::array<double, 3> worst_position{};
};

/// A vertex, edge, triangle or tetrahedron, by its keys: the indices of its points in MeshArrays.
/// They may be given in any order, and come back rising.
using SimplexName = std::vector<std::uint32_t>;
using Simplices = std::vector<SimplexName>;

/// What a simplex carries. What does not apply to its level is 0.
struct SimplexData {
    std::int32_t region = 0;              // of a tetrahedron
    std::int32_t marker = 0;              // of a triangle
    std::array<std::int32_t, 2> sides{};  // of a triangle, wound in the order of the keys as given
};

/// A segmentation, surface or mesh. A model never changes: each operation returns a new model. So
/// copies are cheap, and a failure loses nothing. Any number of threads may use a model at once.
class Model {
public:
    /// Reads one project, or other files as one scene. The extension gives the format.
    static Model read(const std::vector<std::filesystem::path>& paths, const Watcher& watcher = {});

    /// Reads as `read` does, but keeps only the voxels x0, y0, z0 to x1, y1, z1 of an image, so
    /// that the whole image need not fit in memory.
    static Model read_cropped(const std::vector<std::filesystem::path>& paths,
                              const std::array<std::size_t, 6>& crop, const Watcher& watcher = {});

    /// Copies the voxels.
    static Model from_image(const ImageView& image, const Watcher& watcher = {});

    /// Tetrahedra with their marked faces or, if there are none, a surface. All but the points and
    /// the cells may be empty. Unused points are left out.
    /// `length_powers` gives the power of length of the fields that are to be scaled with the mesh.
    static Model from_arrays(const MeshArrays& mesh, const MeshData& data = {},
                             const std::map<std::string, int>& length_powers = {});

    /// Joins models into one scene, as `read` joins files. The histories of the parts are not kept.
    static Model join(const std::vector<Model>& parts);

    /// From and to the content of a project file.
    static Model from_bytes(std::string_view bytes);
    std::string to_bytes() const;

    /// Runs an operation that needs no input, such as "sample" or "sphere".
    static Model generate(const std::string& operation, const Options& options = {});

    /// Does the whole job, as `tomomesh mesh` does.
    [[nodiscard]] Model mesh(const Options& options = {}, const Watcher& watcher = {}) const;

    /// Runs one operation, such as "repair" or "smooth".
    [[nodiscard]] Model apply(const std::string& operation, const Options& options = {},
                              const Watcher& watcher = {}) const;

    /// Runs an operation, such as "smooth" or "paint", on the selected simplices.
    [[nodiscard]] Model apply_to(const Simplices& selection, const std::string& operation,
                                 const Options& options = {}, const Watcher& watcher = {}) const;

    /// Replays a recipe, given as JSON.
    [[nodiscard]] Model run(std::string_view recipe, const Watcher& watcher = {}) const;

    /// Writes a mesh or a project, whole or not at all, and returns what it could not hold. The
    /// options are "msh-version", "for", "unit", and "input-unit", which says what the model is in
    /// now. With "for", the last note, of the kind "loading", has the lines that load the file in
    /// the solver.
    std::vector<Note> write(const std::filesystem::path& path, const Options& options = {},
                            const Watcher& watcher = {}) const;

    /// The tetrahedra with their marked faces or, if there are none, the surface.
    MeshArrays arrays() const;
    MeshData data() const;
    MeshQuality quality() const;

    /// The power of length that each measured field is in, such as -1 for a curvature. Only these
    /// fields are scaled with the mesh.
    std::map<std::string, int> length_powers() const;

    /// Crossings, holes and the like, as `tomomesh info` finds them.
    std::vector<Note> defects(const Watcher& watcher = {}) const;

    /// What the operations measured. The latest of a name counts.
    std::map<std::string, double> figures() const;

    /// JSON: the steps so far, what they found and what came out. It is a recipe too.
    std::string report() const;

    // These methods query the complex whose keys are the indices of the points in `arrays()`.
    // Levels run from 1 for vertices to 4 for tetrahedra. Naming a simplex that the complex lacks
    // is a failure, except in `find`.

    Simplices simplices(std::size_t level) const;
    std::optional<SimplexData> find(const SimplexName& simplex) const;
    Simplices star(const Simplices& simplices) const;
    Simplices closure(const Simplices& simplices) const;
    Simplices link(const Simplices& simplices) const;

    /// By name or number: a region's tetrahedra or, on a surface, its walls; a marker's triangles.
    Simplices select_region(const std::string& region) const;
    Simplices select_marker(const std::string& marker) const;

    /// From reading, and from each operation since.
    const std::vector<Note>& notes() const;

    // Declared so that a move copies, and no model is ever empty.
    Model(const Model&) = default;
    Model& operator=(const Model&) = default;
    ~Model() = default;

private:
    struct State;

    explicit Model(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

/// Limits all later work in this process to so many cores; 0 means all. Results do not depend on
/// it.
void limit_threads(int threads);

/// Such as "1.0.0".
const char* library_version();

}  // namespace tomomesh
