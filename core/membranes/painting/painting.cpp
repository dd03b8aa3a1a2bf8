#include "tomomesh/membranes/painting/painting.hpp"

#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {
namespace {

/// Whether all voxels nearest to the points of a box have one label.
bool is_uniform(const voxels::LabelVolume& volume, const Box& box) {
    const voxels::Index3 low = voxels::nearest_voxel(box.low);
    const voxels::Index3 high = voxels::nearest_voxel(box.high);
    const RegionId label = volume.at(low);
    for (int k = low[2]; k <= high[2]; ++k) {
        for (int j = low[1]; j <= high[1]; ++j) {
            const auto runs = voxels::runs_touching(volume.row(j, k), low[0], high[0] + 1);
            const bool is_same = runs.empty() ? label == outside
                                              : runs[0].label == label && runs[0].begin <= low[0] &&
                                                    runs[0].end > high[0];
            if (!is_same) return false;
        }
    }
    return true;
}

RegionId majority_in_block(const voxels::LabelVolume& volume, const voxels::Index3& voxel) {
    // The voxels at the image's sides are repeated beyond it.
    const auto near = [&](std::size_t axis, std::size_t n) {
        return std::clamp(voxel[axis] + static_cast<int>(n % 3) - 1, 0, volume.size()[axis] - 1);
    };
    std::array<RegionId, 27> labels{};
    for (std::size_t row = 0; row < 9; ++row) {
        for (const voxels::Run& run : voxels::runs_touching(
                 volume.row(near(1, row), near(2, row / 3)), voxel[0] - 1, voxel[0] + 2)) {
            for (std::size_t n = 0; n < 3; ++n) {
                if (run.begin <= near(0, n) && near(0, n) < run.end)
                    labels[3 * row + n] = run.label;
            }
        }
    }
    RegionId best = labels[13];
    auto most = std::ranges::count(labels, best);
    for (std::size_t n = 0; n < 27 && most <= 13; ++n) {
        const auto count = std::ranges::count(labels, labels[n]);
        if (count > most) std::tie(best, most) = std::pair{labels[n], count};
    }
    return best;
}

/// The voxels of a row at which `start + i * slope` is no more than `limit` from zero.
std::pair<int, int> part_of_row(double start, double slope, double limit, int length) {
    if (slope == 0) return {0, std::abs(start) <= limit ? length : 0};
    const auto [low, high] = std::minmax({(-limit - start) / slope, (limit - start) / slope});
    const auto clamped = [&](double i) {
        return static_cast<int>(std::clamp<double>(i, 0, length));
    };
    return {clamped(std::ceil(low)), clamped(std::floor(high) + 1)};
}

/// The solid that lies against a membrane on a sample's side, or within a voxel of it.
RegionId solid_before(const MidSample& sample, const voxels::LabelVolume& solids,
                      const voxels::LabelVolume& membranes) {
    Vec3 p = sample.position;
    // Half voxels are short enough to meet any layer.
    for (int halves_past = 0; halves_past < 2 * sample_reach;) {
        p += sample.normal / 2;
        if (const RegionId solid = solids.at(voxels::nearest_voxel(p)); solid != outside)
            return solid;
        if (membranes.at(voxels::nearest_voxel(p)) == outside) ++halves_past;
    }
    return outside;
}

}  // namespace

RegionId solid_within(const std::vector<MidSample>& wall, const voxels::LabelVolume& solids,
                      const voxels::LabelVolume& membranes) {
    std::map<RegionId, std::size_t> contacts;
    for (MidSample site : wall) {
        site.normal = -site.normal;
        const RegionId solid = solid_before(site, solids, membranes);
        if (2 * ++contacts[solid] > wall.size()) return solid;
    }
    return outside;
}

void filter_by_majority(voxels::LabelVolume& volume) {
    // A voxel that is outvoted has another label at nearly all of its corners, so it is enough to
    // visit it from two opposite corners.
    const std::vector<voxels::Cell> cells =
        volume.mixed_cells([](const voxels::Cell&) { return true; });
    using Change = std::pair<voxels::Index3, RegionId>;
    const auto changes = parallel_collect<Change>(cells.size(), [&](std::size_t i, auto& found) {
        for (const unsigned number : {0U, 7U}) {
            const voxels::Index3 voxel = cells[i].voxel(number);
            if (!volume.contains(voxel)) continue;
            const RegionId label = majority_in_block(volume, voxel);
            if (label != cells[i].labels[number]) found.emplace_back(voxel, label);
        }
    });
    for (const auto& [voxel, label] : changes) volume.paint(voxel, label);
}

void extrude_to_box(const Polytope& box, const MidSurface& mid, voxels::LabelVolume& volume) {
    // The labels at this depth inside the box are carried straight out, to the same distance beyond
    // it. With a smaller depth, smoothing would tilt the wall where the box cuts it.
    const double depth = smoothing_reach;
    using Change = std::pair<voxels::Index3, RegionId>;
    for (const HalfSpace& side : box.sides) {
        const auto changes = parallel_collect<Change>(volume.rows().size(), [&](std::size_t row,
                                                                                auto& found) {
            const double start = side.excess(voxels::to_point(volume.voxel_in_row(row, 0)));
            const auto [first, last] = part_of_row(start, side.normal.x, depth, volume.size()[0]);
            if (first >= last) return;
            const Box part{voxels::to_point(volume.voxel_in_row(row, first)),
                           voxels::to_point(volume.voxel_in_row(row, last - 1))};
            Box sources = part;
            for (const Vec3& end : {part.low, part.high})
                sources.add(end - 2 * depth * side.normal);
            if (is_uniform(volume, sources)) return;
            for (int i = first; i < last; ++i) {
                const double excess = start + i * side.normal.x;
                const voxels::Index3 voxel = volume.voxel_in_row(row, i);
                const voxels::Index3 source =
                    voxels::nearest_voxel(voxels::to_point(voxel) - (excess + depth) * side.normal);
                if (!volume.contains(source) || volume.at(source) == volume.at(voxel)) continue;
                const auto near = mid.index.nearest(voxels::to_point(voxel), depth);
                if (!near || mid.samples[*near].is_rim())
                    found.emplace_back(voxel, volume.at(source));
            }
        });
        for (const auto& [voxel, label] : changes) volume.paint(voxel, label);
    }
}

void drop_pockets(const Polytope& box, std::size_t least, voxels::LabelVolume& volume) {
    // The space in the box gets a label, so that its pockets are bodies even at the image's sides.
    const RegionId space = std::numeric_limits<RegionId>::max();
    parallel_for(volume.rows().size(), [&](std::size_t row) {
        const auto [i, j, k] = volume.voxel_in_row(row, 0);
        const auto [begin, end] = span_within(box, smoothing_reach, j, k);
        const auto clamped = [&](double x) {
            return static_cast<int>(std::clamp<double>(std::ceil(x), 0, volume.size()[0]));
        };
        volume.paint_over(j, k, {clamped(begin), clamped(end), space},
                          [](RegionId under) { return under == outside; });
    });
    voxels::drop_islands(volume, least, space);
    volume.relabel([&](RegionId label) { return label == space ? outside : label; });
}

void paint_solids(const voxels::LabelVolume& solids, const voxels::LabelVolume& membranes,
                  const MidSurface& mid, voxels::LabelVolume& volume) {
    solids.for_each_run([&](const voxels::Run& run, int j, int k) { volume.paint(j, k, run); });
    voxels::mask_of(membranes).for_each_run([&](const voxels::Run& run, int j, int k) {
        // Membrane voxels that lie within one solid become part of the solid, so that a dropped
        // speck leaves no cavity.
        const RegionId before = solids.at({run.begin - 1, j, k});
        if (before != outside && before == solids.at({run.end, j, k})) {
            volume.paint(j, k, {run.begin, run.end, before});
            return;
        }
        for (int i = run.begin; i < run.end; ++i) {
            const Vec3 centre = voxels::to_point({i, j, k});
            // Samples stop up to a thickness short of rims and branches.
            const auto nearest = mid.index.nearest(centre, 2 * mid.thickness);
            if (!nearest) continue;
            MidSample side = mid.samples[*nearest];
            if (dot(centre - side.position, side.normal) < 0) side.normal = -side.normal;
            const RegionId solid = solid_before(side, solids, membranes);
            if (solid != outside) volume.paint({i, j, k}, solid);
        }
    });
}

void paint_slabs(const MidSurface& mid, const Polytope& box, bool outside_too, RegionId offset,
                 voxels::LabelVolume& volume) {
    const auto find_loose = [&](std::size_t i,
                                std::vector<std::pair<std::size_t, RegionId>>& found) {
        const MidSample& sample = mid.samples[i];
        if (sample.front <= sample.back) return;
        const RegionId host = volume.at(voxels::nearest_voxel(sample.position));
        if (host == outside && !outside_too) return;
        // The slab keeps clear of the box and of other walls, with which it would form narrow gaps.
        if (box.excess(sample.position) > -smoothing_reach) return;
        const Vec3 middle = sample.position + smoothing_reach / 2 * sample.normal;
        const auto is_host = [&](unsigned n) {
            const Vec3 corner =
                2 * voxels::to_point(voxels::Cell{{1, 1, 1}}.voxel(n)) - Vec3{1, 1, 1};
            const voxels::Index3 voxel = voxels::nearest_voxel(middle + smoothing_reach * corner);
            return !volume.contains(voxel) || volume.at(voxel) == host;
        };
        if (std::ranges::all_of(std::array{0U, 1U, 2U, 3U, 4U, 5U, 6U, 7U}, is_host))
            found.emplace_back(i, host);
    };
    for (const auto& [i, host] :
         parallel_collect<std::pair<std::size_t, RegionId>>(mid.samples.size(), find_loose)) {
        const MidSample& sample = mid.samples[i];
        const Vec3 middle = sample.position + smoothing_reach / 2 * sample.normal;
        const voxels::Index3 centre = voxels::nearest_voxel(middle);
        // A block of 5 voxels each way holds the disc at any tilt.
        for (int n = 0; n < 125; ++n) {
            const voxels::Index3 voxel{centre[0] + n % 5 - 2, centre[1] + n / 5 % 5 - 2,
                                       centre[2] + n / 25 - 2};
            const Vec3 away = voxels::to_point(voxel) - sample.position;
            const double height = dot(away, sample.normal);
            if (height > 0 && height <= smoothing_reach &&
                squared_norm(away) - height * height <= sample_reach * sample_reach &&
                volume.contains(voxel) && volume.at(voxel) == host)
                volume.paint(voxel, host + offset);
        }
    }
}

}  // namespace tomomesh::membranes
