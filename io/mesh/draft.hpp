#pragma once

#include <span>
#include <string>
#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::io {

/// A kind of cell. Its corners come first among its nodes, in VTK's order.
struct CellType {
    int dimension = 0;
    std::size_t corners = 1;
    std::size_t nodes = corners;
};

/// A mesh as a reader gathers it from a file, with the file's own numbers for regions and markers.
/// Readers check each index, since they know where it stands; the points may come later.
class Draft {
public:
    /// Progress is reported from the scanner's position, if there is one.
    Draft(const Input& input, Progress& progress) : input_(&input), progress_(&progress) {}
    Draft(const Scanner& scanner, Progress& progress) : Draft(scanner.input(), progress) {
        scanner_ = &scanner;
    }

    std::vector<Vec3> points;
    std::vector<Wall> walls;    // of each polygon
    std::vector<Field> fields;  // at the points
    Legend legend;              // as far as the file gives names
    std::string unit;
    std::map<std::string, int> length_powers;  // of the fields, by their name
    bool winding_is_arbitrary = false;         // of the marked faces of tetrahedra

    const Input& input() const { return *input_; }

    /// Leaves out, with a note, one with fewer than three corners.
    void add_polygon(std::span<const std::uint32_t> corners, const Wall& wall);
    std::span<const std::uint32_t> polygon(std::size_t i) const;

    /// Adds the triangles that each three corners in a row make.
    void add_strip(std::span<const std::uint32_t> corners, const Wall& wall);

    /// The tag is a solid's region or a polygon's marker. Points and lines are left out.
    void add_cell(const CellType& type, std::span<const std::uint32_t> nodes, std::int32_t tag);

    /// The same for a polygon whose sides are known.
    void add_cell(const CellType& type, std::span<const std::uint32_t> nodes, const Wall& wall);

    /// Enters an object as a new region. One with no name is named after the file.
    RegionId add_object(std::string_view name);

    /// Says what was assumed or left out. Only the first note of each kind is kept.
    void note(const std::string& kind, std::string_view message);
    void note_higher_order();  // that only the corners of such cells were read

    /// For long loops that add no cells.
    /// @throws Cancelled
    void tick();

    /// Fails if a count of regions, markers or groups is past the limit.
    void limit_labels(std::size_t count) const;

    /// Makes a meshed scene if there are solids, and otherwise an unrepaired surface. Takes names
    /// from the table beside the file, if there is one.
    /// @throws InputError if there are no faces, or the solids do not form a mesh.
    Scene finish();

private:
    void add_solid(const CellType& type, std::span<const std::uint32_t> nodes, RegionId region);
    void make_numbers_positive();
    void finish_surface(Scene& scene);
    void finish_volume(Scene& scene);
    template <class Cells>
    std::vector<Field> fields_at_vertices(const Cells& cells, std::size_t count,
                                          std::size_t vertices);
    void complete_legend(Scene& scene) const;
    [[noreturn]] void fail(std::string_view cause) const;

    const Input* input_;
    Progress* progress_;
    const Scanner* scanner_ = nullptr;
    std::size_t ticks_ = 0;
    std::vector<std::uint32_t> corners_;
    std::vector<std::size_t> starts_{0};
    TetList solids_;
    std::size_t lines_ = 0;
    bool higher_order_ = false;
    std::vector<Finding> notes_;
};

/// The wall of a polygon in a file that has no objects.
inline Wall marked(MarkerId marker) {
    return {outside, outside, marker};
}

}  // namespace tomomesh::io
