#include "tomomesh/repair/close/close.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/repair/body_scales.hpp"
#include "tomomesh/repair/close/fins.hpp"
#include "tomomesh/repair/close/holes.hpp"
#include "tomomesh/repair/close/orient.hpp"
#include "tomomesh/repair/close/slab.hpp"
#include "tomomesh/repair/close/weld.hpp"

namespace tomomesh::repair {
namespace {

/// Rim points closer than this many h are welded. The reach covers coordinates that were rounded on
/// export, and is far below any real edge.
constexpr double weld_reach = 1e-3;

/// An open piece is a membrane, and not a body with holes, if it passes two tests. Its largest cap
/// has over `membrane_cap_share` of the piece's area (a hemisphere's cap has half). And all its
/// caps together have under `membrane_all_caps` times the largest cap's area (a tube's have twice).
constexpr double membrane_cap_share = 0.7;
constexpr double membrane_all_caps = 1.3;

/// A hole below both limits is a few missing triangles: it is always closed, and gets no marker.
constexpr double pinhole_area = 8;      // in multiples of h squared
constexpr double pinhole_share = 0.01;  // of its piece's area

using ObjectDetails = std::map<RegionId, double>;  // by object

bool has_rims(const Surface& surface) {
    return std::ranges::any_of(surface.all<2>(),
                               [&](Edge e) { return surface.cofaces(e).count() == 1; });
}

bool has_copied_object(TriangleList list) {
    for (Wall& wall : list.walls) wall.back = 1;
    return drop_copied_shells(list).count > 0;
}

Surface weld_objects(TriangleList& objects, const ObjectDetails& details,
                     std::vector<Finding>& findings) {
    separate_objects(objects);
    if (const Finding copies = drop_copied_shells(objects); copies.count > 0)
        findings.push_back(copies);
    Surface surface = build_surface(objects, &findings);
    for (const bool across_objects : {false, true}) {
        if (!has_rims(surface)) break;
        TriangleList list = flatten(surface);
        if (across_objects && has_copied_object(list)) break;
        const Finding finding = weld_rims(
            list, [&](RegionId id) { return weld_reach * details.at(id); }, across_objects);
        if (finding.count == 0) continue;
        findings.push_back(finding);
        surface = build_surface(list, &findings);
    }
    return surface;
}

/// Numbers the triangles by piece. A patch (triangles connected across manifold edges) that is
/// closed by itself is a piece. Other patches are joined into pieces at their junctions.
std::vector<std::uint32_t> find_pieces(const Surface& surface, std::uint32_t& count) {
    std::vector<std::uint32_t> numbers =
        number_pieces(surface, count, [&](Edge e) { return bool(two_triangles(surface, e)[0]); });
    DisjointSets sets(count);
    std::map<std::uint32_t, int> uses;
    for (const Edge e : surface.all<2>()) {
        if (surface.cofaces(e).count() < 3) continue;
        uses.clear();
        for (const Triangle t : surface.cofaces(e)) ++uses[numbers[t.index()]];
        std::erase_if(uses, [](const auto& use) { return use.second % 2 == 0; });
        for (const auto& use : uses) sets.join(use.first, uses.begin()->first);
    }
    const std::vector<std::uint32_t> joined = sets.numbers(count);
    for (std::uint32_t& number : numbers) number = joined[number];
    return numbers;
}

struct Piece {
    std::vector<Triangle> triangles;
    std::vector<const Hole*> holes;
    std::map<RegionId, double> area_by_object;
    double area = 0;
    bool irregular = false;  // has a rim, a junction, or an edge where the winding disagrees

    RegionId object() const {
        return std::ranges::max_element(area_by_object, {},
                                        [](const auto& entry) { return entry.second; })
            ->first;
    }

    /// Whether the piece encloses almost nothing. A bowl or a tube has an inside, but a piece that
    /// is hardly larger than its own cap does not.
    bool is_membrane() const {
        double caps = 0;
        double largest = 0;
        for (const Hole* hole : holes) {
            caps += hole->area;
            largest = std::max(largest, hole->area);
        }
        return largest > membrane_cap_share * area && caps < membrane_all_caps * largest;
    }
};

bool winding_closes(const TriangleList& list, std::size_t first) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> forth;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> back;
    for (std::size_t i = first; i < list.size(); ++i) {
        for (std::size_t k = 0; k < 3; ++k) {
            const std::uint32_t a = list.triangles[i][k];
            const std::uint32_t b = list.triangles[i][(k + 1) % 3];
            (a < b ? forth : back).emplace_back(std::minmax(a, b));
        }
    }
    std::ranges::sort(forth);
    std::ranges::sort(back);
    return forth == back;
}

class Closer {
public:
    Closer(const Surface& surface, const ObjectDetails& details, Legend& legend,
           std::vector<Finding>& findings)
        : surface_(surface), details_(details), legend_(legend), findings_(findings) {
        std::uint32_t count = 0;
        const std::vector<std::uint32_t> numbers = find_pieces(surface, count);
        pieces_.resize(count);
        for (const Triangle t : surface.all<3>()) {
            Piece& piece = pieces_[numbers[t.index()]];
            const double size = area(surface.points(t));
            piece.triangles.push_back(t);
            piece.area += size;
            piece.area_by_object[surface.wall(t).back] += size;
        }
        for (const Edge e : surface.all<2>()) {
            const auto [a, b] = two_triangles(surface, e);
            if (a && runs_along(surface, a, e) != runs_along(surface, b, e)) continue;
            for (const Triangle t : surface.cofaces(e))
                pieces_[numbers[t.index()]].irregular = true;
        }
        list_.points.resize(surface.index_bound<1>());
        for (const Vertex v : surface.all<1>()) list_.points[v.index()] = surface.position(v);
        holes_ = find_holes(surface, numbers);
        make_caps(holes_, list_.points);
        for (const Hole& hole : holes_) pieces_[hole.piece].holes.push_back(&hole);
    }

    void add_to(Bodies& bodies, const RepairOptions& options) {
        for (const Piece& piece : pieces_) {
            if (piece.triangles.empty()) continue;
            const RegionId id = bodies.add({BodyKind::solid, piece.object()});
            const std::size_t first = list_.size();
            add_triangles(piece, id);
            const bool open = std::ranges::any_of(
                piece.holes, [&](const Hole* h) { return !is_pinhole(*h, piece); });
            if (open && options.thickness > 0) {
                bodies[id].kind = BodyKind::offset;
                thicken(first, piece, options.thickness, bodies);
            } else if (open && (options.open == OpenPieces::sheet ||
                                (options.open == OpenPieces::automatic && piece.is_membrane()))) {
                bodies[id].kind = BodyKind::sheet;
                if (options.open == OpenPieces::automatic) bodies[id].role = SheetRole::septum;
            } else {
                for (const Hole* hole : piece.holes) add_cap(*hole, piece, id);
                if (piece.irregular && !winding_closes(list_, first))
                    bodies[id].kind = BodyKind::walled;
            }
        }
        bodies.list.append(list_);
    }

private:
    bool is_pinhole(const Hole& hole, const Piece& piece) const {
        const double detail = details_.at(piece.object());
        return hole.area < pinhole_area * detail * detail && hole.area < pinhole_share * piece.area;
    }

    /// The triangle's marker. An unmarked triangle from another object, which is only a patch of
    /// the shell of `object`, gets a marker named after that other object.
    MarkerId marker_of(Triangle t, RegionId object) {
        const Wall& wall = surface_.wall(t);
        if (wall.marker != unmarked || wall.back == object) return wall.marker;
        MarkerId& marker = object_markers_[wall.back];
        if (marker == unmarked) marker = markers_.add(Marker{legend_.region_name(wall.back)});
        return marker;
    }

    void add_triangles(const Piece& piece, RegionId id) {
        const RegionId object = piece.object();
        for (const Triangle t : piece.triangles) {
            const Corners c = surface_.corners(t);
            list_.add({c[0].index(), c[1].index(), c[2].index()},
                      {outside, id, marker_of(t, object)});
        }
    }

    void add_cap(const Hole& hole, const Piece& piece, RegionId id) {
        if (hole.cap.empty()) return;
        const std::string name = legend_.region_name(piece.object());
        const bool pinhole = is_pinhole(hole, piece);
        const MarkerId marker = pinhole ? marker_of(hole.neighbour, piece.object())
                                        : markers_.add(Marker{name + "_cap", MarkerKind::cap});
        for (const TriangleIndices& t : hole.cap) list_.add(t, {outside, id, marker});
        findings_.push_back({"hole_capped",
                             fmt::format("capped a hole of {} edges and area {:.4g} in {}",
                                         hole.rim.size(), hole.area, name),
                             1, hole.centre});
    }

    void thicken(std::size_t first, const Piece& piece, double thickness, Bodies& bodies) {
        TriangleList own;
        std::map<std::uint32_t, std::uint32_t> numbers;
        for (std::size_t i = first; i < list_.size(); ++i) {
            TriangleIndices t = list_.triangles[i];
            for (std::uint32_t& point : t) {
                const auto [place, is_new] = numbers.try_emplace(point);
                if (is_new) place->second = own.add_point(list_.points[point]);
                point = place->second;
            }
            own.add(t, list_.walls[i]);
        }
        list_.triangles.resize(first);
        list_.walls.resize(first);
        bodies.list.append(make_slab(build_surface(own), thickness));
        findings_.push_back({"membrane_thickened",
                             fmt::format("made a slab of an open membrane of area {:.4g} in {}",
                                         piece.area, legend_.region_name(piece.object())),
                             1, own.points[0], thickness / 2});
    }

    const Surface& surface_;
    const ObjectDetails& details_;
    Legend& legend_;
    LegendAdder<Marker> markers_{legend_.markers};
    std::vector<Finding>& findings_;
    std::vector<Piece> pieces_;
    std::vector<Hole> holes_;
    TriangleList list_;
    std::map<RegionId, MarkerId> object_markers_;
};

}  // namespace

void close_objects(TriangleList objects, const RepairOptions& options, double detail,
                   Legend& legend, Bodies& bodies, std::vector<Finding>& findings,
                   const Progress& progress) {
    const ObjectDetails details = details_by_object(objects, detail);
    Surface surface = weld_objects(objects, details, findings);
    objects = {};
    progress.check();
    remove_fins(surface, options.open == OpenPieces::sheet || options.thickness > 0, findings);
    orient_patches(surface, findings);
    progress.check();
    Closer(surface, details, legend, findings).add_to(bodies, options);
}

}  // namespace tomomesh::repair
