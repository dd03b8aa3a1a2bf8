#include "tomomesh/gui/drawing/picking.hpp"

#include <algorithm>

#include "tomomesh/model/primitives.hpp"

namespace tomomesh::gui {
namespace {

/// In barycentric coordinates, so that a point on an edge does not miss both its triangles.
constexpr double barycentric_slack = 1e-9;

/// Pixels by which a point may lie behind the depth map and be seen, since the map is sampled.
constexpr double depth_slack = 1.5;

std::vector<Vec3> project_all(const Drawing& drawing, const Camera& camera) {
    std::vector<Vec3> points;
    select::with_mesh(*drawing.scene, drawing.part, [&](const auto& mesh) {
        points.reserve(mesh.template size<1>());
        for (const Vertex v : mesh.template all<1>())
            points.push_back(camera.project(mesh.position(v)));
    });
    return points;
}

/// Where a ray meets a triangle, as a depth (Möller and Trumbore 1997).
std::optional<double> intersection_depth(const Ray& ray, const TrianglePoints& t) {
    const Vec3 side_1 = t[1] - t[0];
    const Vec3 side_2 = t[2] - t[0];
    const Vec3 offset = ray.start - t[0];
    const Vec3 p = cross(ray.direction, side_2);
    const double inverse = 1 / dot(side_1, p);
    const double u = dot(offset, p) * inverse;
    if (!(u >= -barycentric_slack && u <= 1 + barycentric_slack)) return {};
    const Vec3 q = cross(offset, side_1);
    const double v = dot(ray.direction, q) * inverse;
    if (v < -barycentric_slack || u + v > 1 + barycentric_slack) return {};
    return dot(side_2, q) * inverse;
}

/// A z-buffer: the nearest facet at the centre of each pixel.
class DepthMap {
public:
    static constexpr std::uint32_t none = ~0U;

    DepthMap(const Drawing& drawing, const Camera& camera, const ScreenArea& area)
        : camera_(camera),
          width_(area.width),
          height_(area.height),
          depths_(area.inside.size(), Box::infinity),
          facets_(area.inside.size(), none) {
        const std::vector<Vec3> points = project_all(drawing, camera);
        for (std::uint32_t i = 0; i < drawing.facets.size(); ++i) {
            const auto& c = drawing.facets[i].corners;
            fill({points[c[0]], points[c[1]], points[c[2]]}, i);
        }
    }

    std::uint32_t facet_at(std::size_t pixel) const { return facets_[pixel]; }

    /// Compares with the farthest of the four pixels around, so that a slope does not hide itself.
    bool shows(const Vec3& projected) const {
        double farthest = -Box::infinity;
        for (const double dy : {-0.5, 0.5}) {
            for (const double dx : {-0.5, 0.5}) {
                const int x = std::clamp(static_cast<int>(projected.x + dx), 0, width_ - 1);
                const int y = std::clamp(static_cast<int>(projected.y + dy), 0, height_ - 1);
                farthest = std::max(farthest, depths_[pixel(x, y)]);
            }
        }
        return projected.z <= farthest + depth_slack * camera_.pixel_size(projected.z);
    }

private:
    std::size_t pixel(int x, int y) const {
        return static_cast<std::size_t>(y) * static_cast<std::size_t>(width_) +
               static_cast<std::size_t>(x);
    }

    void fill(const TrianglePoints& t, std::uint32_t facet) {
        const Box box = bounds(t);
        const double twice_area = area_normal(t).z;
        if (!camera_.sees(box.low.z) || twice_area == 0) return;
        const auto first = [](double at, int size) {
            return static_cast<int>(
                std::ceil(std::clamp(at - 0.5, 0.0, static_cast<double>(size))));
        };
        for (int y = first(box.low.y, height_); y < first(box.high.y, height_); ++y) {
            for (int x = first(box.low.x, width_); x < first(box.high.x, width_); ++x) {
                const Vec3 p{x + 0.5, y + 0.5, 0};
                const double a = cross(t[1] - p, t[2] - p).z / twice_area;
                const double b = cross(t[2] - p, t[0] - p).z / twice_area;
                const double c = 1 - a - b;
                if (std::min({a, b, c}) < -barycentric_slack) continue;
                const double depth = camera_.parallel ? a * t[0].z + b * t[1].z + c * t[2].z
                                                      : 1 / (a / t[0].z + b / t[1].z + c / t[2].z);
                if (depth >= depths_[pixel(x, y)]) continue;
                depths_[pixel(x, y)] = depth;
                facets_[pixel(x, y)] = facet;
            }
        }
    }

    const Camera& camera_;
    int width_;
    int height_;
    std::vector<double> depths_;
    std::vector<std::uint32_t> facets_;
};

bool area_covers(const ScreenArea& area, const Camera& camera, const Vec3& p) {
    return camera.sees(p.z) && p.x >= 0 && p.y >= 0 && p.x < area.width && p.y < area.height &&
           area.inside[static_cast<std::size_t>(p.y) * static_cast<std::size_t>(area.width) +
                       static_cast<std::size_t>(p.x)] != 0;
}

/// Calls `visit` with each simplex of level K that a facet stands for.
template <std::size_t K, class Mesh, class Visit>
void for_each_on(const Mesh& mesh, const Facet& facet, const Visit& visit) {
    if constexpr (K == 4) {
        visit(mesh.template at_index<4>(facet.cell));
    } else {
        select::for_each_face<K>(mesh, mesh.template at_index<3>(facet.triangle), visit);
    }
}

template <std::size_t K, class Mesh>
void pick_visible(const Mesh& mesh, const Drawing& drawing, const Camera& camera,
                  const ScreenArea& area, select::SetOf<Mesh>& result) {
    const DepthMap depths(drawing, camera, area);
    for (const Facet& facet : drawing.facets) {
        for_each_on<K>(mesh, facet, [&](Simplex<K> s) {
            // A tetrahedron is seen by its face.
            const Vec3 p = camera.project(
                K == 4 ? select::centre_of(mesh, mesh.template at_index<3>(facet.triangle))
                       : select::centre_of(mesh, s));
            if (area_covers(area, camera, p) && depths.shows(p)) result.insert(s);
        });
    }
    if (K < 3 || !area.takes_touched) return;
    for (std::size_t pixel = 0; pixel < area.inside.size(); ++pixel) {
        if (area.inside[pixel] == 0 || depths.facet_at(pixel) == DepthMap::none) continue;
        for_each_on<K>(mesh, drawing.facets[depths.facet_at(pixel)],
                       [&](Simplex<K> s) { result.insert(s); });
    }
}

template <std::size_t K, class Mesh>
void pick_through(const Mesh& mesh, const Drawing& drawing, const Camera& camera,
                  const ScreenArea& area, select::SetOf<Mesh>& result) {
    for (const auto cell : mesh.template all<Mesh::top_level>()) {
        if (drawing.shown[cell.index()] == 0) continue;
        select::for_each_face<K>(mesh, cell, [&](Simplex<K> s) {
            if (area_covers(area, camera, camera.project(select::centre_of(mesh, s))))
                result.insert(s);
        });
    }
}

/// To a vertex, or to the line through an edge.
template <class Mesh, std::size_t K>
double distance_to_simplex(const Mesh& mesh, Simplex<K> s, const Vec3& point) {
    const Vec3& start = mesh.position(mesh.vertices(s).front());
    const Vec3 along = normalized(mesh.position(mesh.vertices(s).back()) - start);
    return norm(point - start - dot(point - start, along) * along);
}

}  // namespace

std::optional<Hit> cast_ray(const Drawing& drawing, const Camera& camera, double x, double y,
                            SeeThrough see_through) {
    const Ray ray = camera.ray(x, y);
    const Vec3 along = normalized(ray.direction);
    std::optional<Hit> hit;
    std::pair nearest(true, Box::infinity);
    drawing.for_each_facet_in(
        [&](const Box& box) {
            return 4 * squared_norm(cross(box.centre() - ray.start, along)) <=
                   squared_norm(box.size());
        },
        [&](const Facet& facet, const TrianglePoints& points) {
            const auto depth = intersection_depth(ray, points);
            if (!depth || !camera.sees(*depth)) return;
            const std::pair rank(see_through == SeeThrough::passed && facet.see_through, *depth);
            if (rank >= nearest) return;
            nearest = rank;
            hit = {facet, ray.start + *depth * ray.direction};
        });
    return hit;
}

Camera clearest_view(const Drawing& drawing, const Camera& camera, const Vec3& place, double reach,
                     const Vec3& axis) {
    constexpr double own_share = 0.1;  // of `reach`: a wall so near is a part of the place
    std::vector<Vec3> directions = make_sphere({}, 1, 1).points;
    if (axis != Vec3{}) directions.insert(directions.end(), {axis, -axis});
    std::pair<double, double> best_rank;
    std::optional<Camera> best;
    for (const Vec3& direction : directions) {
        Camera view = camera;
        view.look_along(direction);
        view.fit(corners_of(Box{place, place}.padded(reach / 2)));
        // The ray starts outside the scene, since an eye within a body sees nothing of its walls.
        Camera far = view;
        far.focus = place;
        far.distance += 2 * drawing.layer.frame.radius;
        const auto hit = cast_ray(drawing, far, far.width / 2, far.height / 2, SeeThrough::passed);
        const double before =
            hit && !hit->facet.see_through ? dot(place - hit->point, direction) : 0;
        const std::pair rank(std::max(before, own_share * reach), -std::abs(dot(direction, axis)));
        if (best && rank >= best_rank) continue;
        best = view;
        best_rank = rank;
    }
    return *best;
}

Selection pick_at(const Drawing& drawing, const Camera& camera, std::size_t level, double x,
                  double y) {
    Selection result;
    const std::optional<Hit> hit = cast_ray(drawing, camera, x, y);
    if (!hit) return result;
    select::with_mesh(*drawing.scene, drawing.part, [&](const auto& mesh) {
        select::with_level(mesh, level, [&](auto k) {
            Simplex<k> best;
            for_each_on<k>(mesh, hit->facet, [&](auto s) {
                if (!best || distance_to_simplex(mesh, s, hit->point) <
                                 distance_to_simplex(mesh, best, hit->point))
                    best = s;
            });
            select::set_in(result, mesh).insert(best);
        });
    });
    return result;
}

Selection pick_in(const Drawing& drawing, const Camera& camera, std::size_t level,
                  const ScreenArea& area) {
    Selection result;
    select::with_mesh(*drawing.scene, drawing.part, [&](const auto& mesh) {
        select::with_level(mesh, level, [&](auto k) {
            if (area.through)
                pick_through<k>(mesh, drawing, camera, area, select::set_in(result, mesh));
            if (!area.through || area.takes_touched) {
                pick_visible<k>(mesh, drawing, camera, area, select::set_in(result, mesh));
            }
        });
    });
    return result;
}

}  // namespace tomomesh::gui
