#include "tomomesh/contours/contour_stack.hpp"

#include "tomomesh/base/disjoint_sets.hpp"

namespace tomomesh::contours {
namespace {

/// Successive traced sections count as neighbours if they are under this many median gaps apart,
/// which allows for two skipped sections.
constexpr double neighbour_gaps = 3.5;

/// Shapes on sections that are not neighbours are joined only if they share over a third of the
/// larger shape's area, so that a chance overlap makes no bridge.
constexpr std::size_t most_area_per_overlap = 3;

struct Section {
    double z = 0;
    std::vector<SectionShape> shapes;
    std::vector<char> joined_below;
    std::vector<char> joined_above;
};

/// The shapes at one end of a slab (the solid between two sections), and how far they are shifted
/// for the layer of voxels that is being painted.
struct SlabEnd {
    std::vector<const SectionShape*> shapes;
    double z = 0;
    Vec3 shift{};

    void mark(int j, int left, std::vector<char>& inside) const {
        std::ranges::fill(inside, 0);
        const int width = static_cast<int>(inside.size());
        for (const SectionShape* shape : shapes) {
            for (const voxels::Run& run : shape->runs(j, shift)) {
                std::fill(inside.begin() + std::clamp(run.begin - left, 0, width),
                          inside.begin() + std::clamp(run.end - left, 0, width), 1);
            }
        }
    }

    double distance_to_edge(const Vec3& point) const {
        double nearest = Box::infinity;
        for (const SectionShape* shape : shapes) {
            nearest = std::min(nearest, shape->distance_to_edge(point - shift));
        }
        return nearest;
    }

    void widen(Box& box) const {
        for (const SectionShape* shape : shapes) {
            box.add(Box{shape->bounds().low + shift, shape->bounds().high + shift});
        }
    }
};

struct Slab {
    SlabEnd bottom;
    SlabEnd top;
};

/// Whether two shapes belong to one solid. Any overlap is enough on neighbouring sections.
/// Otherwise the overlap must be a large share of both shapes.
bool are_one_solid(const SectionShape& a, const SectionShape& b, bool are_neighbours) {
    const std::size_t shared = a.shared_pixels(b);
    return shared > 0 &&
           (are_neighbours || most_area_per_overlap * shared > std::max(a.pixels(), b.pixels()));
}

/// Adds a slab for each group of shapes that overlap and are not yet joined.
void join_sections(Section& low, Section& high, bool are_neighbours, std::vector<Slab>& slabs) {
    const std::size_t count = low.shapes.size();
    DisjointSets sets(count + high.shapes.size());
    for (std::size_t a = 0; a < count; ++a) {
        for (std::size_t b = 0; low.joined_above[a] == 0 && b < high.shapes.size(); ++b) {
            if (high.joined_below[b] != 0) continue;
            if (are_one_solid(low.shapes[a], high.shapes[b], are_neighbours))
                sets.join(a, count + b);
        }
    }
    std::map<std::size_t, Slab> groups;
    for (std::size_t b = 0; b < high.shapes.size(); ++b) {
        if (sets.find(count + b) >= count) continue;
        groups[sets.find(count + b)].top.shapes.push_back(&high.shapes[b]);
        high.joined_below[b] = 1;
    }
    for (std::size_t a = 0; a < count; ++a) {
        if (!groups.contains(sets.find(a))) continue;
        groups[sets.find(a)].bottom.shapes.push_back(&low.shapes[a]);
        low.joined_above[a] = 1;
    }
    for (auto& [root, slab] : groups) {
        slab.bottom.z = low.z;
        slab.top.z = high.z;
        slabs.push_back(std::move(slab));
    }
}

std::vector<Slab> find_slabs(std::vector<Section>& sections, double gap, double overhang,
                             Progress& progress) {
    std::vector<Slab> slabs;
    for (std::size_t stride = 1; stride <= most_bridged_gaps; ++stride) {
        for (std::size_t i = 0; i + stride < sections.size(); ++i) {
            progress.check();
            const double rise = sections[i + stride].z - sections[i].z;
            if (rise > most_bridged_gaps * gap) continue;
            join_sections(sections[i], sections[i + stride],
                          stride == 1 && rise < neighbour_gaps * gap, slabs);
        }
    }
    for (const Section& section : sections) {
        for (std::size_t i = 0; i < section.shapes.size(); ++i) {
            const auto end = [&](double z) { return SlabEnd{{&section.shapes[i]}, z}; };
            if (section.joined_below[i] == 0)
                slabs.push_back({end(section.z - overhang), end(section.z)});
            if (section.joined_above[i] == 0)
                slabs.push_back({end(section.z), end(section.z + overhang)});
        }
    }
    return slabs;
}

void paint_layer(Slab slab, int k, RegionId label, voxels::LabelVolume& volume) {
    const double t = (k - slab.bottom.z) / (slab.top.z - slab.bottom.z);
    if (slab.bottom.shapes.size() == 1 && slab.top.shapes.size() == 1) {
        // Both ends are shifted onto the line between their centres. Blending them in place would
        // make a slanting tube narrow in the middle.
        const Vec3 drift = slab.top.shapes[0]->centre() - slab.bottom.shapes[0]->centre();
        slab.bottom.shift = t * drift;
        slab.top.shift = (t - 1) * drift;
    }
    Box box;
    slab.bottom.widen(box);
    slab.top.widen(box);
    const int left = std::max(1, static_cast<int>(box.low.x));
    const int right = std::clamp(static_cast<int>(box.high.x) + 1, left, volume.size()[0] - 1);
    std::vector<char> below(static_cast<std::size_t>(right - left));
    std::vector<char> above(below.size());
    const double last = std::min(box.high.y, volume.size()[1] - 2.0);
    for (int j = std::max(1, static_cast<int>(box.low.y)); j <= last; ++j) {
        slab.bottom.mark(j, left, below);
        slab.top.mark(j, left, above);
        voxels::LabelVolume::Row row;
        for (std::size_t n = 0; n < below.size(); ++n) {
            const int i = left + static_cast<int>(n);
            const Vec3 p = voxels::to_point({i, j, k});
            const bool top_wins =
                below[n] != above[n] && t > 0 &&
                t * slab.top.distance_to_edge(p) > (1 - t) * slab.bottom.distance_to_edge(p);
            if ((top_wins ? above[n] : below[n]) != 0)
                voxels::LabelVolume::append(row, {i, i + 1, label});
        }
        for (const voxels::Run& run : row) volume.paint(j, k, run);
    }
}

}  // namespace

double median_gap(const ContourStack& stack, double otherwise) {
    if (stack.size() < 2) return otherwise;
    std::vector<double> gaps;
    for (auto low = stack.begin(), high = std::next(low); high != stack.end(); ++low, ++high) {
        gaps.push_back(high->first - low->first);
    }
    std::ranges::sort(gaps);
    return gaps[(gaps.size() - 1) / 2];
}

void paint_stack(const ContourStack& stack, double section_thickness, RegionId label,
                 voxels::LabelVolume& volume, Progress& progress) {
    std::vector<Section> sections;
    for (const auto& [z, polygons] : stack) {
        progress.check();
        std::vector<SectionShape> shapes = nest_contours(polygons);
        const std::vector<char> unjoined(shapes.size());
        sections.push_back({z, std::move(shapes), unjoined, unjoined});
    }
    const double gap = median_gap(stack, section_thickness);
    const auto slabs = find_slabs(sections, gap, std::min(gap, section_thickness) / 2, progress);
    parallel_for(
        static_cast<std::size_t>(volume.size()[2]),
        [&](std::size_t layer) {
            progress.check();
            const int k = static_cast<int>(layer);
            for (const Slab& slab : slabs) {
                if (slab.bottom.z <= k && k < slab.top.z) paint_layer(slab, k, label, volume);
            }
        },
        voxels::LabelVolume::layers_per_task);
}

}  // namespace tomomesh::contours
