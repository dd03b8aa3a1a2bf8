#include "tomomesh/io/molecules/assemblies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

Vec3 moved_by(const Assemblies::Operator& m, const Vec3& p) {
    const auto row = [&](std::size_t at) {
        return dot({m[at], m[at + 1], m[at + 2]}, p) + m[at + 3];
    };
    return {row(0), row(4), row(8)};
}

}  // namespace

std::vector<std::string> Assemblies::differing_from(const std::set<std::string>& chains) const {
    const auto stays = [&](const std::vector<std::string>& list) {
        return list.size() == 1 && operators.contains(list[0]) &&
               operators.at(list[0]) == Operator{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    };
    std::vector<std::string> names;
    for (const auto& [name, parts] : by_name) {
        std::set<std::string> held;
        bool moves = false;
        for (const Copies& copies : parts) {
            held.insert(copies.chains.begin(), copies.chains.end());
            moves = moves || !std::ranges::all_of(copies.lists, stays);
        }
        if (moves || !std::ranges::includes(held, chains)) names.push_back(name);
    }
    return names;
}

std::vector<Atom> Assemblies::build(const Input& input, const std::string& name,
                                    const std::map<std::string, std::vector<Atom>>& chains) const {
    constexpr std::string_view advice = "Download the file again, or that of the assembly.";
    std::vector<Atom> all;
    for (const Copies& copies : by_name.at(name)) {
        std::vector<Atom> atoms;
        for (const std::string& chain : copies.chains) {
            if (chains.contains(chain))
                std::ranges::copy(chains.at(chain), std::back_inserter(atoms));
        }
        auto count = static_cast<double>(atoms.size());
        for (const auto& list : copies.lists) count *= static_cast<double>(list.size());
        count += static_cast<double>(all.size());
        // An atom's line has some 80 bytes, so this allows 8,000 copies: more than any capsid has.
        if (count > static_cast<double>(limits::expansion * input.bytes().size()))
            input.fail("the assembly has more copies than the limit", advice);
        require_memory(3 * count * sizeof(Atom), to_utf8(input.path().native()) + ": the assembly",
                       "Mesh a part of it.");
        for (const auto& list : std::views::reverse(copies.lists)) {
            const std::vector<Atom> original = std::exchange(atoms, {});
            for (const std::string& id : list) {
                const auto found = operators.find(id);
                if (found == operators.end())
                    input.fail(fmt::format("the assembly's operator {} is missing", excerpt(id)),
                               advice);
                for (const Atom& atom : original)
                    atoms.push_back(
                        {moved_by(found->second, atom.position), atom.radius, atom.hetero});
            }
        }
        all.insert(all.end(), atoms.begin(), atoms.end());
    }
    if (all.empty()) input.fail("the assembly has none of the file's chains", advice);
    return all;
}

std::vector<std::string> comma_items(std::string_view list) {
    std::vector<std::string> items;
    while (!list.empty()) {
        const std::string_view item = list.substr(0, list.find(','));
        if (!trimmed(item).empty()) items.emplace_back(trimmed(item));
        list.remove_prefix(std::min(list.size(), item.size() + 1));
    }
    return items;
}

}  // namespace tomomesh::io
