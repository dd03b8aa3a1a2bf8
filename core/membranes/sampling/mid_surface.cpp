#include "tomomesh/membranes/sampling/mid_surface.hpp"

#include "tomomesh/membranes/sampling/piece.hpp"
#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {
namespace {

/// Thins the samples to a Poisson disc set, separately on the rims and off them. Each site takes
/// the area of the samples nearest to it, and the mean normal and height of the samples round it.
std::vector<MidSample> place_sites(const std::vector<MidSample>& samples) {
    const PointIndex index(positions_of(samples));
    std::vector<MidSample> sites;
    std::vector<std::pair<double, std::size_t>> owners(samples.size(), {Box::infinity, 0});
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (owners[i].first <= site_spacing) continue;
        const MidSample& first = samples[i];
        Vec3 normal;
        Vec3 offset;
        double height = 0;
        double count = 0;
        index.for_each_near(first.position, 1.5 * site_spacing, [&](std::uint32_t j) {
            const MidSample& other = samples[j];
            const double cosine = dot(other.normal, first.normal);
            const Vec3 chord = other.position - first.position;
            if (other.is_rim() == first.is_rim())
                owners[j] = std::min(owners[j], {norm(chord), sites.size()});
            if (std::abs(cosine) < parallel_cosine || (other.is_rim() && j != i)) return;
            const Vec3 alike = cosine < 0 ? -other.normal : other.normal;
            normal += alike;
            // Along the mean of the two normals, the chord of a sphere has no height.
            height += dot(chord, normalized(alike + first.normal));
            offset += chord;
            ++count;
        });
        MidSample& site = sites.emplace_back(first);
        site.normal = normalized(normal);
        // Near a rim the samples all lie to one side, and their mean normal holds at their
        // centroid, so the site is moved there.
        const Vec3 between = normalized(first.normal + site.normal);
        offset = first.is_rim() ? Vec3{} : offset / count;
        site.position += offset + (height / count - dot(offset, between)) * between;
        site.area = 0;
    }
    // The samples of both faces cover the mid-surface twice.
    for (std::size_t i = 0; i < samples.size(); ++i)
        sites[owners[i].second].area += samples[i].area / 2;
    return sites;
}

MidSurface sample_runs(const std::vector<PlacedRun>& runs, double thickness,
                       const Progress& progress) {
    const Box box = bounds_of(runs).padded(1);
    const voxels::Index3 low = voxels::nearest_voxel(box.low);
    voxels::LabelVolume piece(voxels::nearest_voxel(box.size() + Vec3{1, 1, 1}));
    for (const auto& [j, k, run] : runs)
        piece.paint(j - low[1], k - low[2], {run.begin - low[0], run.end - low[0], run.label});

    Progress own(&progress);
    MidSurface mid{.samples = sample_piece(piece, thickness, own)};
    for (MidSample& sample : mid.samples) sample.position += box.low;
    mid.sites = place_sites(mid.samples);
    return mid;
}

}  // namespace

MidSurface find_mid_surface(const voxels::LabelVolume& membranes, double thickness, Memo& memo,
                            const Progress& progress) {
    voxels::LabelVolume numbered = voxels::mask_of(membranes);
    std::vector<std::vector<PlacedRun>> runs(voxels::number_bodies(numbered).size() - 1);
    std::vector<Key> keys(runs.size(), Key("piece").add(thickness));
    membranes.for_each_run([&](const voxels::Run& run, int j, int k) {
        const auto piece = static_cast<std::size_t>(numbered.at({run.begin, j, k}) - 1);
        runs[piece].push_back({j, k, run});
        keys[piece].add(j).add(k).add(run.begin).add(run.end).add(run.label);
    });
    std::vector<std::shared_ptr<const MidSurface>> pieces(runs.size());
    const auto sample = [&](std::size_t i) {
        pieces[i] = memo.get(keys[i], [&] { return sample_runs(runs[i], thickness, progress); });
    };
    parallel_for(runs.size(), sample, 1);

    MidSurface mid{.thickness = thickness, .pieces = pieces.size()};
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const auto first = static_cast<std::uint32_t>(mid.sides.size());
        if (const auto& [j, k, run] = runs[i].front(); pieces[i]->samples.empty())
            mid.lumps.emplace_back(voxels::to_point({run.begin, j, k}), run.label);
        for (const auto list : {&MidSurface::samples, &MidSurface::sites}) {
            for (MidSample point : (*pieces[i]).*list) {
                point.front += first;
                point.back += first;
                while (mid.sides.size() <= std::max(point.front, point.back))
                    mid.sides.push_back(Key(keys[i]).add(mid.sides.size() - first));
                (mid.*list).push_back(point);
            }
        }
    }
    mid.index = PointIndex(positions_of(mid.samples));
    return mid;
}

}  // namespace tomomesh::membranes
