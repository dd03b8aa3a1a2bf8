#include "tomomesh/io/format.hpp"
#include "tomomesh/io/molecules/atom_list.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

// The atoms, models and assemblies of the wwPDB's format, version 3.3, and the PQR variant of APBS.

namespace tomomesh::io {
namespace {

/// Columns are counted from 1, as in the format's description.
std::string_view pdb_columns(std::string_view line, std::size_t first, std::size_t last) {
    return trimmed(line.substr(std::min(first - 1, line.size()), last - first + 1));
}

std::optional<Vec3> position_in_columns(std::string_view line) {
    const auto x = parse_number(pdb_columns(line, 31, 38));
    const auto y = parse_number(pdb_columns(line, 39, 46));
    const auto z = parse_number(pdb_columns(line, 47, 54));
    return x && y && z && line.size() >= 54 ? std::optional(Vec3{*x, *y, *z}) : std::nullopt;
}

/// A PQR line ends in x, y, z, charge and radius. Where those run together, they are in columns.
std::optional<AtomRecord> pqr_atom(std::string_view line) {
    std::vector<double> last;
    for (std::string_view rest = line; last.size() < 5;) {
        const std::size_t blank = rest.find_last_of(" \t");
        if (blank == std::string_view::npos) break;
        const auto number = parse_number(rest.substr(blank + 1));
        const bool is_element = !number && rest.size() == line.size() && rest.size() - blank <= 3;
        if (number) last.push_back(*number);
        if (!number && !is_element) break;
        rest = trimmed(rest.substr(0, blank));
    }
    const auto position = position_in_columns(line);
    const bool in_columns = position && line[34] == '.' && line[42] == '.' && line[50] == '.';
    if (last.size() == 5 && !in_columns)
        return AtomRecord{.position = {last[4], last[3], last[2]}, .radius = last[0]};
    if (position && !last.empty() && line.size() > 60)
        return AtomRecord{.position = *position, .radius = last[0]};
    return {};
}

std::optional<AtomRecord> pdb_atom(std::string_view line) {
    const auto position = position_in_columns(line);
    if (!position) return {};
    return AtomRecord{.position = *position,
                      .name = pdb_columns(line, 13, 16),
                      .residue = pdb_columns(line, 18, 20),
                      .element = pdb_columns(line, 77, 78),
                      .chain = pdb_columns(line, 22, 22),
                      .sequence = pdb_columns(line, 23, 27),
                      .alternate = pdb_columns(line, 17, 17),
                      .occupancy = parse_number(pdb_columns(line, 55, 60)).value_or(1)};
}

/// Takes one line of REMARK 350. `current` is the name of the assembly that it belongs to.
void read_assembly_remark(std::string_view text, std::string& current, Assemblies& assemblies) {
    const std::string_view value = trimmed(text.substr(text.find(':') + 1));
    if (text.starts_with("BIOMOLECULE:")) current = value;
    if (current.empty()) return;
    std::vector<Assemblies::Copies>& parts = assemblies.by_name[current];
    if (text.starts_with("APPLY THE FOLLOWING TO CHAINS:")) parts.push_back({.lists = {{}}});
    if (parts.empty()) return;
    if (text.find("CHAINS:") != std::string_view::npos) {
        for (const std::string& chain : comma_items(value)) parts.back().chains.insert(chain);
    }
    if (!text.starts_with("BIOMT")) return;
    // The row, the operator's number, and four entries. A damaged line leaves them not a number.
    std::vector<double> numbers = numbers_in(text.substr(5));
    numbers.resize(6, NAN);
    std::vector<std::string>& list = parts.back().lists[0];
    if (numbers[0] == 1 || list.empty()) {
        list.push_back(std::to_string(assemblies.operators.size()));
        assemblies.operators[list.back()].fill(NAN);
    }
    if (numbers[0] == 1 || numbers[0] == 2 || numbers[0] == 3)
        std::copy_n(
            &numbers[2], 4,
            &assemblies.operators[list.back()][4 * (static_cast<std::size_t>(numbers[0]) - 1)]);
}

Scene read_pdb(const Input& input, const ReadOptions&, Progress& progress) {
    const bool has_radii = extension_of(input.path()) == ".pqr";
    AtomList atoms(input);
    std::string assembly;
    std::size_t models = 0;
    for (Scanner scanner(input); scanner.more();) {
        progress.update(scanner.fraction());
        const std::size_t start = scanner.offset();
        const std::string_view line = scanner.rest_of_line();
        if (line.starts_with("MODEL")) atoms.begin_model(std::to_string(++models));
        if (line.starts_with("REMARK 350"))
            read_assembly_remark(trimmed(line.substr(10)), assembly, atoms.assemblies);
        if (!line.starts_with("ATOM") && !line.starts_with("HETATM")) continue;
        std::optional<AtomRecord> atom = has_radii ? pqr_atom(line) : pdb_atom(line);
        if (!atom) {
            input.fail_in_text(start, has_radii
                                          ? "this atom does not end in x, y, z, charge and radius"
                                          : "this atom has no coordinates in columns 31 to 54");
        }
        atom->hetero = line.starts_with("HETATM");
        if (!atoms.add(*atom)) {
            input.fail_in_text(start, "this atom has an impossible position or radius",
                               "Correct or remove it.");
        }
    }
    if (atoms.empty()) input.fail("there is no ATOM or HETATM line");
    if (has_radii) atoms.assemblies = {};  // its chains are not told apart
    return atoms.finish();
}

}  // namespace

Format pdb_format() {
    return {.name = "PDB or PQR molecule",
            .extensions = {".pdb", ".ent", ".pqr"},
            .kind = FormatKind::source,
            .read = read_pdb,
            .reads_parts = true};
}

}  // namespace tomomesh::io
