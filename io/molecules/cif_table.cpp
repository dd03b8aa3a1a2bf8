#include "tomomesh/io/molecules/cif_table.hpp"

#include <gemmi/cif.hpp>
#include <gemmi/elem.hpp>

namespace tomomesh::io {

namespace {

std::optional<CifFault> parse_cif(std::string text, gemmi::cif::Document& document) {
    // The parser takes only line feeds for line ends, and no end-of-file mark of DOS.
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\r') text[i] = text[i + 1] == '\n' ? ' ' : '\n';
        if (text[i] == '\x1a') text[i] = ' ';
    }
    try {
        document = gemmi::cif::read_memory(text.data(), text.size(), "");
    } catch (const std::runtime_error& error) {
        // Its message starts with a colon, the line, and perhaps more of the place.
        const std::string message = error.what();
        const std::size_t cause = message.find(": ");
        return CifFault{message.substr(1, message.find_first_not_of("0123456789", 1) - 1),
                        message.substr(cause == std::string::npos ? 0 : cause + 2)};
    }
    return {};
}

}  // namespace

std::optional<CifFault> read_star_loops(std::string text, std::vector<StarLoop>& loops) {
    gemmi::cif::Document document;
    if (auto fault = parse_cif(std::move(text), document)) return fault;
    for (const gemmi::cif::Block& block : document.blocks) {
        StarLoop pairs;
        for (const gemmi::cif::Item& item : block.items) {
            if (item.type == gemmi::cif::ItemType::Pair)
                pairs[item.pair[0]].push_back(gemmi::cif::as_string(item.pair[1]));
            if (item.type != gemmi::cif::ItemType::Loop) continue;
            StarLoop& loop = loops.emplace_back();
            for (std::size_t i = 0; i < item.loop.values.size(); ++i) {
                loop[item.loop.tags[i % item.loop.tags.size()]].push_back(
                    gemmi::cif::as_string(item.loop.values[i]));
            }
        }
        if (!pairs.empty()) loops.push_back(std::move(pairs));
    }
    return {};
}

std::optional<CifFault> read_cif_tables(std::string text, const std::vector<CifTable>& tables) {
    gemmi::cif::Document document;
    if (auto fault = parse_cif(std::move(text), document)) return fault;
    for (gemmi::cif::Block& block : document.blocks) {
        if (block.find(tables[0].category + ".", tables[0].columns).length() == 0) continue;
        for (const auto& [category, columns, visit] : tables) {
            CifRow values(columns.size());
            gemmi::cif::Table table = block.find(category + ".", columns);
            for (const gemmi::cif::Table::Row row : table) {
                for (std::size_t i = 0; i < columns.size(); ++i) {
                    if (row.has(i)) values[i] = row.str(static_cast<int>(i));
                }
                visit(values);
            }
        }
        break;
    }
    return {};
}

std::optional<double> van_der_waals_radius(const std::string& element) {
    const gemmi::Element found(element);
    if (element.size() > 2 || found == gemmi::El::X) return {};
    return found.vdw_r();
}

}  // namespace tomomesh::io
