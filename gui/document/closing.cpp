#include "tomomesh/gui/document/closing.hpp"

#include <fmt/core.h>

#include "tomomesh/operations/stages.hpp"

namespace tomomesh::gui {
namespace {

std::vector<SurveyedImage> label_images(std::vector<SurveyedImage> images) {
    std::erase_if(images, [](const SurveyedImage& image) { return !image.values.is_labels; });
    if (images.empty()) return images;
    std::erase_if(images, [first = images.front().source](const SurveyedImage& image) {
        return !extract::is_same_grid(*first->image(), *image.source->image());
    });
    return images;
}

extract::LabelImage joined_labels(const std::vector<SurveyedImage>& images) {
    extract::LabelImage whole;
    for (const SurveyedImage& image : images) whole.add(*image.source, image.values);
    return whole;
}

std::string unused_name(const std::vector<membranes::Seed>& seeds, const Legend& legend) {
    for (int n = 1;; ++n) {
        std::string name = fmt::format("compartment_{}", n);
        if (std::ranges::count(seeds, name, &membranes::Seed::name) == 0 &&
            std::ranges::none_of(legend.regions,
                                 [&](auto& row) { return row.second.name == name; }))
            return name;
    }
}

void add_seeds(CorrectionKind kind, const std::vector<Click>& clicks, const Legend& legend,
               std::vector<membranes::Seed>& seeds) {
    const auto was_clicked = [&](const membranes::Seed& seed) {
        return !seed.name.empty() && std::ranges::count(clicks, seed.name, &Click::region) > 0;
    };
    std::string name = unused_name(seeds, legend);
    if (kind == CorrectionKind::outside) std::erase_if(seeds, was_clicked);
    if (kind == CorrectionKind::join) {
        if (!clicks.front().region.empty()) name = clicks.front().region;
        for (membranes::Seed& seed : seeds) {
            if (was_clicked(seed)) seed.name = name;
        }
    }
    for (const Click& click : clicks)
        seeds.push_back({click.position, name, kind == CorrectionKind::outside});
}

std::string coordinates(const Vec3& p) {
    return fmt::format("{:.7g},{:.7g},{:.7g}", p.x, p.y, p.z);
}

std::string stroke_text(std::string text, const std::vector<Click>& clicks) {
    for (const Click& click : clicks)
        text += (&click == clicks.data() ? ":" : ",") + coordinates(click.position);
    return text;
}

}  // namespace

std::vector<LabelRow> label_rows(const std::vector<SurveyedImage>& images) {
    const std::vector<SurveyedImage> files = label_images(images);
    const extract::LabelImage whole = joined_labels(files);
    const auto labels = whole.labels();
    std::vector<LabelRow> rows;
    for (std::size_t i = 0; i < files.size(); ++i) {
        for (const LabelSize& size : files[i].values.labels) {
            const RegionId number = whole.number_of(i, size.label);
            const std::string& name = labels.at(number).name;
            rows.push_back({number, name, files.size() > 1 ? name : std::to_string(number),
                            files[i].source.get(), size,
                            std::ranges::binary_search(files[i].preview->sheets, size.label)});
        }
    }
    return rows;
}

std::set<RegionId> labels_named(const std::vector<SurveyedImage>& images,
                                const std::vector<std::string>& lists) {
    try {
        return joined_labels(label_images(images)).find(lists);
    } catch (const InputError&) {
        return {};
    }
}

operations::Arguments corrected(const operations::Step* step, const Correction& correction,
                                const Legend& legend) {
    const operations::Arguments before =
        step != nullptr ? step->arguments : operations::Arguments{};
    auto drawn = before.get_or<std::vector<std::string>>("draw", {});
    auto erased = before.get_or<std::vector<std::string>>("erase", {});
    std::vector<membranes::Seed> seeds = operations::seeds_of(before);
    if (correction.kind == CorrectionKind::pen) {
        drawn.push_back(stroke_text({"xyz"[correction.axis]}, correction.clicks));
    } else if (correction.kind == CorrectionKind::eraser) {
        erased.push_back(stroke_text(fmt::format("{:.4g}", correction.radius), correction.clicks));
    } else {
        add_seeds(correction.kind, correction.clicks, legend, seeds);
    }
    std::array<std::vector<std::string>, 2> lists;
    for (const auto& [p, given, is_outside] : seeds)
        lists.at(is_outside ? 1 : 0)
            .push_back((is_outside || given.empty() ? "" : given + "=") + coordinates(p));
    return {{{"inside", lists[0]}, {"outside", lists[1]}, {"draw", drawn}, {"erase", erased}}};
}

}  // namespace tomomesh::gui
