#include "tomomesh/membranes/painting/naming.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::membranes {
namespace {

[[noreturn]] void refuse_seeds_in_one_space(const Seed& a, const Seed& b, const Grid& grid) {
    const auto describe = [&](const Seed& seed) {
        const char* flag = seed.is_outside ? "--outside" : "--inside";
        const std::string name = seed.name.empty() ? "" : " \"" + seed.name + "\"";
        return fmt::format("{}{} at {}", flag, name, to_string(grid.position(seed.position)));
    };
    throw InputError(
        fmt::format("{} and {} lie in one space, with no membrane between them. Give both points "
                    "the same name, as in --inside NAME=x,y,z, or leave one out. To divide a "
                    "compartment, use `cut --region`",
                    describe(a), describe(b)),
        grid.position(b.position));
}

}  // namespace

std::map<RegionId, std::string> obey_seeds(const std::vector<Seed>& seeds, const Grid& grid,
                                           voxels::LabelVolume& volume) {
    std::map<RegionId, const Seed*> first_in;
    std::map<std::string, RegionId> named;
    std::map<RegionId, RegionId> targets;
    std::map<RegionId, std::string> names;
    for (const Seed& seed : seeds) {
        const RegionId label = volume.at(voxels::nearest_voxel(seed.position));
        if (label == outside && seed.is_outside) continue;
        if (label == outside) {
            const Vec3 place = grid.position(seed.position);
            throw InputError(
                fmt::format("no membranes lie round the point {} of --inside. Move it between "
                            "them, draw the missing ones, or give a --box whose sides close them",
                            to_string(place)),
                place);
        }
        const Seed& first = *first_in.try_emplace(label, &seed).first->second;
        const bool agrees =
            seed.is_outside ? first.is_outside : !seed.name.empty() && seed.name == first.name;
        if (&first != &seed && !agrees) refuse_seeds_in_one_space(first, seed, grid);
        if (seed.is_outside) targets[label] = outside;
        if (seed.is_outside || seed.name.empty()) continue;
        targets[label] = named.try_emplace(seed.name, label).first->second;
        names[targets[label]] = seed.name;
    }
    if (!targets.empty())
        volume.relabel(
            [&](RegionId label) { return targets.contains(label) ? targets[label] : label; });
    return names;
}

std::vector<NumberedRegion> name_regions(voxels::LabelVolume& volume,
                                         const std::map<RegionId, Material>& labels,
                                         const std::vector<Body>& bodies,
                                         const std::vector<RegionId>& solids,
                                         const std::map<RegionId, std::string>& given_names) {
    std::map<RegionId, std::int64_t> counts;
    volume.for_each_run(
        [&](const voxels::Run& run, int, int) { counts[run.label] += run.end - run.begin; });
    std::vector<std::pair<RegionId, std::int64_t>> order(counts.begin(), counts.end());
    std::ranges::stable_sort(order, std::greater{}, [](const auto& row) { return row.second; });

    RegionId number = labels.rbegin()->first;
    if (std::ssize(order) >= std::numeric_limits<RegionId>::max() - number)
        throw InputError("its labels are too high to number new regions after them. Renumber them");
    std::set<std::string> taken;
    for (const auto& [label, name] : given_names) taken.insert(name);
    std::map<std::string, int> uses;
    std::map<RegionId, RegionId> indices;
    std::vector<NumberedRegion> regions(1);
    for (const auto& [label, count] : order) {
        indices[label] = static_cast<RegionId>(regions.size());
        const auto i = static_cast<std::size_t>(label - 1);
        if (i >= bodies.size()) {
            const RegionId solid = solids[i - bodies.size()];
            const auto& [name, colour] = labels.at(solid);
            regions.push_back(
                {solid, {.name = name, .colour = colour, .keeps_number = true}, true});
            continue;
        }
        std::string name = given_names.contains(label) ? given_names.at(label) : "";
        const std::string stem = labels.at(bodies[i].label).name + "_lumen";
        while (name.empty()) {
            const std::string next =
                ++uses[stem] == 1 ? stem : fmt::format("{}_{}", stem, uses[stem]);
            if (!taken.contains(next)) name = next;
        }
        regions.push_back(
            {++number, {.name = name, .keeps_number = true}, false, bodies[i].slit_gap > 0});
    }
    volume.relabel([&](RegionId label) { return indices[label]; });
    return regions;
}

}  // namespace tomomesh::membranes
