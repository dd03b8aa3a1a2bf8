#include "tomomesh/tetra/vertex_edits.hpp"

#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/tetra/placement.hpp"

namespace tomomesh {
namespace {

constexpr double good_enough = 0.5;

thread_local Placement placement;

void add_base(const Workspace& work, Tet t, Vertex apex) {
    const VolumeMesh& mesh = work.mesh();
    const auto [a, b, c] = base_under(mesh.corners(t), apex);
    placement.add_tet({mesh.position(a), mesh.position(b), mesh.position(c)},
                      work.max_volume(mesh[t].region));
}

/// Adds the wall triangles at a vertex that do not hold `partner`.
void add_walls(const Surface& walls, Vertex v, Vertex partner) {
    walls.for_each_coface<3>(v, [&](Triangle t) {
        const Corners c = starting_at(walls.vertices(t), v);
        if (c[1] != partner && c[2] != partner)
            placement.add_wall(walls.position(c[1]), walls.position(c[2]));
    });
}

bool holds(const VolumeMesh& mesh, Tet t, Vertex v) {
    return std::ranges::count(mesh.vertices(t), v) != 0;
}

NewTet renamed(const VolumeMesh& mesh, Tet t, Vertex from, Vertex to) {
    NewTet fresh{mesh.corners(t), mesh[t].region};
    std::ranges::replace(fresh.corners, from, to);
    return fresh;
}

/// Tetrahedra round a point, grown across their worst faces.
class Cavity {
public:
    Cavity(const Workspace& work, Tet first)
        : work_(work),
          mesh_(work.mesh()),
          limit_(work.max_volume(mesh_[first].region)),
          tets_{first} {
        add_sides(first, {});
    }

    /// Grows for a point, and returns the size at which the gain over the old tetrahedra is best.
    std::size_t grow(const Vec3& p) {
        constexpr std::size_t largest = 18;
        std::size_t best_size = 1;
        double best = -Box::infinity;
        for (std::size_t known = 0;;) {
            for (; known < sides_.size(); ++known) {
                const auto& [a, b, c] = sides_[known].base;
                sides_[known].quality =
                    tet_quality(mesh_.position(a), mesh_.position(b), mesh_.position(c), p, limit_);
            }
            const Side* worst = nullptr;
            const Side* open = nullptr;
            for (const Side& side : sides_) {
                if (side.closed_at != never) continue;
                if (worst == nullptr || side.quality < worst->quality) worst = &side;
                if (side.next && (open == nullptr || side.quality < open->quality)) open = &side;
            }
            // The worst face may be a wall, which only moving the point can mend.
            const double merit = open == nullptr
                                     ? worst->quality
                                     : worst->quality + 0.5 * std::min(open->quality, good_enough);
            if (merit > best) std::tie(best, best_size) = std::pair{merit, tets_.size()};
            if (open == nullptr || open->quality > good_enough || tets_.size() == largest ||
                !add(open->next))
                return best_size;
        }
    }

    std::span<const Tet> tets(std::size_t size) const { return std::span(tets_).first(size); }

    template <class Visit>
    void for_each_base(std::size_t size, const Visit& visit) const {
        for (const Side& side : sides_) {
            if (side.opened_at <= size && side.closed_at > size) visit(side.base);
        }
    }

private:
    static constexpr std::size_t never = ~std::size_t{0};

    struct Side {
        Triangle face;
        std::array<Vertex, 3> base;
        Tet next;  // null behind a wall
        std::size_t opened_at;
        std::size_t closed_at = never;
        double quality = 0;
    };

    void add_sides(Tet t, std::span<const Triangle> inner) {
        const auto faces = mesh_.faces(t);
        for (std::size_t k = 0; k < 4; ++k) {
            if (std::ranges::count(inner, faces[k]) != 0) continue;
            sides_.push_back({faces[k], base_under(mesh_.corners(t), mesh_.vertices(t)[k]),
                              work_.is_wall(faces[k]) ? Tet{} : work_.across(t, faces[k]),
                              tets_.size()});
        }
    }

    /// Fails if that would swallow a sheet.
    bool add(Tet t) {
        const auto faces = mesh_.faces(t);
        std::array<Triangle, 4> inner;
        std::size_t count = 0;
        for (const Side& side : sides_) {
            if (side.closed_at != never || std::ranges::count(faces, side.face) == 0) continue;
            if (!side.next) return false;
            inner[count++] = side.face;
        }
        tets_.push_back(t);
        for (Side& side : sides_) {
            if (std::ranges::count(inner, side.face) != 0) side.closed_at = tets_.size();
        }
        add_sides(t, inner);
        return true;
    }

    const Workspace& work_;
    const VolumeMesh& mesh_;
    double limit_;
    std::vector<Tet> tets_;
    std::vector<Side> sides_;
};

void fill_cavity(Workspace& work, const Cavity& cavity, std::size_t size, const Vec3& p) {
    const Vertex added = work.add_vertex(p);
    const RegionId region = work.mesh()[cavity.tets(size)[0]].region;
    std::vector<NewTet> fresh;
    cavity.for_each_base(size, [&](const auto& base) {
        fresh.push_back({{base[0], base[1], base[2], added}, region});
    });
    work.replace(cavity.tets(size), fresh);
}

/// The middle of a tetrahedron, and points beyond those of its faces that are no walls.
std::vector<Vec3> starting_points(const Workspace& work, Tet t) {
    const VolumeMesh& mesh = work.mesh();
    const Vec3 middle = centroid(mesh.points(t));
    std::vector<Vec3> points{middle};
    for (const Triangle face : mesh.faces(t)) {
        if (!work.is_wall(face)) points.push_back(centroid(mesh.points(work.across(t, face))));
    }
    return points;
}

}  // namespace

bool smooth_vertex(Workspace& work, Vertex v, bool loose) {
    const Vertex wall = work.on_wall(v);
    const Freedom freedom =
        !wall ? full_freedom
              : (loose ? widest_freedom(work.walls(), wall) : sliding_freedom(work.guard(), wall));
    if (freedom.count == 0) return false;
    thread_local std::vector<Tet> star;
    work.gather(v, star);
    placement.clear();
    for (const Tet t : star) add_base(work, t, v);
    if (wall) {
        add_walls(work.walls(), wall, {});
        placement.set_wall_floor(std::min(work.wall_floor, worst_shape(work.walls(), wall)));
    }
    const double before = work.worst_of(star);
    const Vec3 start = work.mesh().position(v);
    Vec3 p = start;
    // A wall vertex moves no further than it must.
    if (!is_gain(placement.climb(p, freedom, wall ? (loose ? 0.35 : 0.43) : 0.6), before))
        return false;
    if (wall && !work.guard().move(wall, p)) {
        p = start + 0.4 * (p - start);
        if (!is_gain(placement.quality_at(p, before), before) || !work.guard().move(wall, p))
            return false;
    }
    work.move(v, p, star);
    return true;
}

bool collapse_edge(Workspace& work, Vertex gone, Vertex kept) {
    const VolumeMesh& mesh = work.mesh();
    const Vertex wall_gone = work.on_wall(gone);
    const Vertex wall_kept = work.on_wall(kept);
    if (wall_gone && !(wall_kept && work.guard().may_collapse(wall_gone, wall_kept))) return false;
    thread_local std::vector<Tet> old;
    thread_local std::vector<Tet> others;
    work.gather(gone, old);
    others.clear();
    const bool alike =
        wall_gone ? work.guard().kind(wall_gone) == work.guard().kind(wall_kept) : !wall_kept;
    if (alike && gone < kept) {
        work.gather(kept, others);
        std::erase_if(others, [&](Tet t) { return holds(mesh, t, gone); });
    }
    const double before = work.worst_of(old);
    placement.clear();
    for (const Tet t : old) {
        if (!holds(mesh, t, kept)) add_base(work, t, gone);
    }
    if (wall_gone) {
        add_walls(work.walls(), wall_gone, wall_kept);
        placement.set_wall_floor(std::min(work.wall_floor, worst_shape(work.walls(), wall_gone)));
    }
    // Where all of its tetrahedra would go, the region would be pinched off.
    if (std::ranges::all_of(old, [&](Tet t) { return holds(mesh, t, kept); })) return false;
    Vec3 p = mesh.position(kept);
    if (!is_gain(placement.quality_at(p, before), before)) {
        if (others.empty()) return false;
        for (const Tet t : others) add_base(work, t, kept);
        if (wall_gone) add_walls(work.walls(), wall_kept, wall_gone);
        p = midpoint(p, mesh.position(gone));
        if (placement.quality_at(p, 0) <= 0) return false;
        const double after = placement.climb(
            p, wall_gone ? sliding_freedom(work.guard(), wall_kept) : full_freedom, good_enough);
        if (!is_gain(after, std::min(before, work.worst_of(others)))) return false;
    }
    if (wall_gone && !work.guard().collapse(wall_gone, wall_kept, p)) return false;
    std::vector<NewTet> fresh;
    for (const Tet t : old) {
        if (!holds(mesh, t, kept)) fresh.push_back(renamed(mesh, t, gone, kept));
    }
    work.move(kept, p, others);
    work.replace(old, fresh);
    if (wall_gone) work.copy_walls_at(kept);
    return true;
}

bool insert_vertex(Workspace& work, Tet t) {
    const VolumeMesh& mesh = work.mesh();
    const double limit = work.max_volume(mesh[t].region);
    const bool must = work.quality(t) == too_large;
    for (Vec3 p : starting_points(work, t)) {
        for (int pass = 0; pass < 2; ++pass) {
            Cavity cavity(work, t);
            const std::size_t size = cavity.grow(p);
            placement.clear();
            cavity.for_each_base(size, [&](const auto& base) {
                placement.add_tet(
                    {mesh.position(base[0]), mesh.position(base[1]), mesh.position(base[2])},
                    limit);
            });
            const double before = work.worst_of(cavity.tets(size));
            const double after = placement.climb(p, full_freedom, good_enough);
            if (after > 1.03 * before && is_gain(after, before)) {
                fill_cavity(work, cavity, size, p);
                return true;
            }
            if (after < 0.5 * before) break;
        }
    }
    if (must) fill_cavity(work, Cavity(work, t), 1, centroid(mesh.points(t)));
    return must;
}

bool split_wall_edge(Workspace& work, Edge e) {
    const VolumeMesh& mesh = work.mesh();
    const Surface& walls = work.walls();
    const Edge wall_edge = walls.find(mesh.name(e));
    if (!wall_edge) return false;
    const auto ends = mesh.vertices(e);
    std::vector<Tet> old;
    work.gather(e, old);
    placement.clear();
    for (const Tet t : old) {
        for (const Vertex end : ends) add_base(work, t, end);
    }
    double floor = work.wall_floor;
    bool flat = false;
    for (const Triangle t : walls.cofaces(wall_edge)) {
        floor = std::min(floor, min_angle_sine(walls.points(t)));
        flat = flat || walls[t].flat;
        for (const Vertex end : ends)
            placement.add_wall(mesh.position(end), walls.position(opposite(walls, t, wall_edge)));
    }
    placement.set_wall_floor(floor);
    Vec3 p = midpoint(mesh.position(ends[0]), mesh.position(ends[1]));
    const Freedom along{{normalized(mesh.position(ends[1]) - p)}, 1};
    placement.climb(p, flat ? along : full_freedom, 0.35);
    const double before = work.worst_of(old);
    if (!is_gain(placement.quality_at(p, before), 1.03 * before)) return false;

    Vertex wall_vertex;
    const Vertex added = work.add_vertex(p);
    if (!work.guard().split(wall_edge, p, wall_vertex, mesh.key(added))) {
        work.remove_vertex(added);
        return false;
    }
    std::vector<NewTet> fresh;
    for (const Tet t : old) {
        for (const Vertex end : ends) fresh.push_back(renamed(mesh, t, end, added));
    }
    work.replace(old, fresh);
    work.copy_walls_at(added);
    return true;
}

}  // namespace tomomesh
