#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/molecules/atom_list.hpp"
#include "tomomesh/io/molecules/cif_table.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

// The atom_site category and the assemblies of the PDBx/mmCIF dictionary.

namespace tomomesh::io {
namespace {

// The places in `atom_site_columns`.
struct AtomSite {
    enum Column {
        x,
        y,
        z,
        group,
        atom,
        author_atom,
        residue,
        author_residue,
        model,
        sequence,
        element,
        chain,
        author_sequence,
        insertion,
        alternate,
        occupancy
    };
};

const std::vector<std::string> atom_site_columns{
    "Cartn_x",       "Cartn_y",        "Cartn_z",       "?group_PDB",          "?label_atom_id",
    "?auth_atom_id", "?label_comp_id", "?auth_comp_id", "?pdbx_PDB_model_num", "?label_seq_id",
    "?type_symbol",  "?label_asym_id", "?auth_seq_id",  "?pdbx_PDB_ins_code",  "?label_alt_id",
    "?occupancy"};

/// A number may end in its uncertainty, in brackets.
double cif_number(std::string_view text, double otherwise = NAN) {
    return parse_number(text.substr(0, text.find('('))).value_or(otherwise);
}

bool add_mmcif_atom(const CifRow& row, AtomList& atoms) {
    const auto text = [&](AtomSite::Column column) {
        return row[column] ? std::string_view(*row[column]) : std::string_view();
    };
    const auto either = [&](AtomSite::Column first, AtomSite::Column second) {
        return text(text(first).empty() ? second : first);
    };
    if (!text(AtomSite::model).empty()) atoms.begin_model(*row[AtomSite::model]);
    const std::string sequence =
        fmt::format("{} {} {}", text(AtomSite::sequence), text(AtomSite::author_sequence),
                    text(AtomSite::insertion));
    return atoms.add(
        {.position = {cif_number(text(AtomSite::x)), cif_number(text(AtomSite::y)),
                      cif_number(text(AtomSite::z))},
         // Without the column of the old record's name, what is in no chain's sequence is hetero.
         .hetero = row[AtomSite::group] ? equal_ignoring_case(text(AtomSite::group), "HETATM")
                                        : row[AtomSite::sequence] == "",
         .name = either(AtomSite::atom, AtomSite::author_atom),
         .residue = either(AtomSite::residue, AtomSite::author_residue),
         .element = text(AtomSite::element),
         .chain = text(AtomSite::chain),
         .sequence = sequence,
         .alternate = text(AtomSite::alternate),
         .occupancy = cif_number(text(AtomSite::occupancy), 1)});
}

CifTable cif_operators(Assemblies& assemblies) {
    std::vector<std::string> columns;
    for (int row = 1; row <= 3; ++row) {
        for (int column = 1; column <= 3; ++column)
            columns.push_back(fmt::format("matrix[{}][{}]", row, column));
        columns.push_back(fmt::format("vector[{}]", row));
    }
    columns.emplace_back("id");
    return {"_pdbx_struct_oper_list", columns, [&](const CifRow& row) {
                Assemblies::Operator& entries = assemblies.operators[*row.back()];
                for (std::size_t i = 0; i < entries.size(); ++i) entries[i] = cif_number(*row[i]);
            }};
}

/// An expression such as "1,2" or "(1-60)(61,62)". gemmi's own parser drops all lists but the
/// first. Ranges are spelled out while there is `room`; what is left of one then names no operator.
std::vector<std::vector<std::string>> operator_lists(std::string_view expression,
                                                     std::int64_t& room) {
    std::vector<std::vector<std::string>> lists;
    while (!expression.empty()) {
        const std::string_view part = expression.substr(0, expression.find_first_of("()"));
        expression.remove_prefix(std::min(expression.size(), part.size() + 1));
        std::vector<std::string> list;
        for (const std::string& item : comma_items(part)) {
            const std::size_t dash = std::min(item.find('-'), item.size() - 1);
            const auto first = parse_integer(item.substr(0, dash));
            const auto last = parse_integer(item.substr(dash + 1));
            if (!first || !last || *last < *first || *last - *first >= room) {
                list.push_back(item);
                continue;
            }
            for (std::int64_t n = 0; n <= *last - *first; ++n, --room)
                list.push_back(std::to_string(*first + n));
        }
        if (!list.empty()) lists.push_back(std::move(list));
    }
    return lists;
}

Scene read_mmcif(const Input& input, const ReadOptions&, Progress& progress) {
    AtomList atoms(input);
    std::size_t number = 0;
    const auto add_atom = [&](const CifRow& row) {
        progress.check();
        ++number;
        if (add_mmcif_atom(row, atoms)) return;
        input.fail_at(fmt::format("atom {}", number), "its position is missing or impossible",
                      "Correct or remove it.");
    };
    std::int64_t room = limits::labels;
    const auto add_copies = [&](const CifRow& row) {
        const std::vector<std::string> chains = comma_items(*row[1]);
        atoms.assemblies.by_name[*row[0]].push_back(
            {{chains.begin(), chains.end()}, operator_lists(*row[2], room)});
    };
    const auto fault = read_cif_tables(std::string(input.text()),
                                       {{"_atom_site", atom_site_columns, add_atom},
                                        cif_operators(atoms.assemblies),
                                        {"_pdbx_struct_assembly_gen",
                                         {"assembly_id", "asym_id_list", "oper_expression"},
                                         add_copies}});
    if (fault) {
        input.fail_at(fault->line.empty() ? "" : "line " + fault->line,
                      fmt::format("this is not valid mmCIF ({})", excerpt(fault->cause)),
                      "Download or export it again.");
    }
    if (atoms.empty()) {
        input.fail("there is no table _atom_site with Cartn_x, Cartn_y and Cartn_z",
                   "Use the structure's file of coordinates, as mmCIF or PDB.");
    }
    return atoms.finish();
}

}  // namespace

Format mmcif_format() {
    return {.name = "mmCIF molecule",
            .extensions = {".cif", ".mmcif"},
            .kind = FormatKind::source,
            .read = read_mmcif,
            .reads_parts = true};
}

}  // namespace tomomesh::io
