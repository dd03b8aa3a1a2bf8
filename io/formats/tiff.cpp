#include <fmt/core.h>

#include <cstring>
#include <list>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/imaging/tiff/colour_labels.hpp"
#include "tomomesh/io/imaging/tiff/tiff_description.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/zarr/store.hpp"

// Stacks in TIFF 6.0 or BigTIFF, as one file or a folder of slices, with the descriptions of
// OME-TIFF, ImageJ, tifffile and Amira.

namespace tomomesh::io {
namespace {

/// A folder that holds no other image is taken for one of slices.
bool is_tiff(const Input& input) {
    if (input.is_folder()) return !is_chunk_store(input);
    using namespace std::string_view_literals;
    const std::string_view start = input.head(4);
    return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

/// Pads each number, so that slice_2 sorts before slice_10.
std::string natural_sort_key(const std::string& name) {
    constexpr std::size_t width = 20;  // the digits of any 64-bit number
    std::string key;
    for (std::size_t at = 0; at < name.size();) {
        const std::size_t digits = std::strspn(&name[at], "0123456789");
        if (digits > 0) key.append(width - std::min(digits, width), '0');
        key.append(name, at, std::max<std::size_t>(digits, 1));
        at += std::max<std::size_t>(digits, 1);
    }
    return key + '/' + name;
}

std::vector<Input> tiff_slices_in(const Input& folder) {
    std::map<std::string, std::filesystem::path> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder.path(), error), end; entry != end;
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        const std::string extension = extension_of(name);
        if (!name.starts_with('.') && (extension == ".tif" || extension == ".tiff"))
            paths[natural_sort_key(name)] = entry->path();
    }
    if (error)
        folder.fail("the folder cannot be listed: " + error.message(), "Check its permissions.");
    if (paths.empty())
        folder.fail("this folder holds no TIFF slices, and no Zarr, N5 or precomputed image",
                    "Name the files in it.");
    std::vector<Input> slices;
    slices.reserve(paths.size());
    for (const auto& [key, path] : paths) slices.emplace_back(path);
    return slices;
}

/// Where no shape is given, the stack is all pages but the thumbnails. Not every writer marks
/// those, so a page of at most half the sides of the largest counts as one.
std::vector<TiffPlane> unlisted_planes(const std::vector<TiffPage>& pages) {
    std::array<std::size_t, 2> largest{};
    for (const TiffPage& page : pages) largest = std::max(largest, {page.size[0], page.size[1]});
    std::vector<TiffPlane> planes;
    for (std::size_t i = 0; i < pages.size(); ++i) {
        const auto is_small = [&](std::size_t n) { return 2 * pages[i].size[n] <= largest[n] + 1; };
        const bool is_reduced = is_small(0) && is_small(1) && pages[i].size[0] < largest[0];
        if (!pages[i].is_thumbnail && !is_reduced) planes.push_back({i});
    }
    return planes;
}

/// The sections of one file, of the files that it names, or of all files in a folder.
class TiffStack {
public:
    explicit TiffStack(const Input& input) : input_(input) {
        for (const Input& file : input.is_folder() ? tiff_slices_in(input) : std::vector{input}) {
            const bool is_whole = add_sections(file);
            if (is_whole) break;
        }
        if (pieces_.empty()) input.fail("it holds only thumbnails");
    }

    Scene read(const Crop& crop, Progress& progress) {
        const Piece& first = pieces_.front();
        const TiffPage& page = first.file->pages[first.page];
        TiffSamples samples = open(first).is_colour() ? TiffSamples::colour : TiffSamples::first;
        if (series_.samples_are_sections && pieces_.size() == 1) samples = TiffSamples::sections;
        const VoxelLayout each = open(first).layout(samples);
        VoxelLayout layout = each;
        layout.size[2] =
            checked_size(input_, {1, 1, static_cast<double>(pieces_.size() * each.size[2])})[2];

        ImageBuilder builder(input_, layout, crop);
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            progress.update(static_cast<double>(i) / static_cast<double>(pieces_.size()));
            const std::size_t section = i * each.size[2];
            if (!builder.wants({{0, 0, section}, each.size})) continue;
            TiffFile& file = open(pieces_[i]);
            if (const VoxelLayout own = file.layout(samples);
                own.size != each.size || own.type != each.type ||
                pieces_[i].file->pages[pieces_[i].page].samples != page.samples) {
                pieces_[i].file->input.fail(
                    fmt::format(
                        "section {} differs from the first in its size or its kind of pixel",
                        section),
                    "Save all sections with the same size and pixel type.");
            }
            if (pieces_[i].place) {
                file.read_plain(*pieces_[i].place, section, samples, builder);
            } else {
                file.read_page(section, samples, builder);
            }
        }
        constexpr std::string_view amira = "BoundingBox ";
        if (page.description.starts_with(amira)) {
            series_.placement = grid_in_bounding_box(
                numbers_in(page.description.substr(amira.size())), layout.size);
        }
        Image image = builder.finish(series_.placement, notes_);
        if (samples == TiffSamples::colour) number_colours(input_, image, notes_);
        if (series_.shifted) unshift(image);
        series_.has_channels =
            series_.has_channels || (samples == TiffSamples::first && page.samples > 1);
        note_series(image);
        return source_scene(input_, {.content = std::move(image), .unit = series_.unit}, notes_);
    }

private:
    struct File {
        Input input;
        std::vector<TiffPage> pages = TiffFile(input).pages();
    };

    /// One section, or as many as a page is deep.
    struct Piece {
        const File* file;
        std::size_t page;
        std::optional<std::size_t> place{};  // after that page, if it has no directory of its own
    };

    TiffFile& open(const Piece& piece) {
        if (piece.file != open_file_) tiff_ = std::make_unique<TiffFile>(piece.file->input);
        open_file_ = piece.file;
        tiff_->go_to(piece.file->pages[piece.page]);
        return *tiff_;
    }

    const File* named_file(const File* own, const std::string& name) {
        if (name.empty()) return own;
        const auto [known, is_new] = named_.try_emplace(name);
        if (is_new) {
            const std::optional<Input> input = own->input.beside(name);
            if (!input) {
                own->input.fail(
                    fmt::format("some of its sections are in {}, which is not in the same folder",
                                excerpt(name)),
                    "Copy that file into the same folder.");
            }
            known->second = &files_.emplace_back(File{*input});
        }
        return known->second;
    }

    /// Returns whether the file's description also covers the other files.
    bool add_sections(const Input& input) {
        const File& file = files_.emplace_back(File{input});
        TiffSeries series = choose_series(input, file.pages);
        std::vector<TiffPlane> planes = std::move(series.planes);
        const bool is_first = pieces_.empty();
        const bool is_whole =
            std::ranges::any_of(planes, [](const TiffPlane& p) { return !p.file.empty(); });
        // A slice may still have the description of the stack that it was taken from.
        const bool is_slice = input_.is_folder() && !is_whole;
        if (is_slice && series.planes_are_channels) {
            planes.resize(1);
            series.has_channels = true;
        }
        if (is_first) series_ = series;
        if (series.one_directory) {
            const std::size_t page = planes[0].page;
            const TiffFile& tiff = open({&file, page});
            tiff.layout(TiffSamples::first);
            const std::size_t places = tiff.plain_data().size() / tiff.plain_page_bytes();
            if (planes.back().page - page < places) {
                for (const TiffPlane& plane : planes)
                    pieces_.push_back({&file, page, plane.page - page});
                return false;
            }
        }
        const auto is_absent = [&](const TiffPlane& plane) {
            return plane.page >= named_file(&file, plane.file)->pages.size();
        };
        const auto absent = std::ranges::count_if(planes, is_absent);
        if (absent > 0 && !is_slice) {
            input.fail(fmt::format("the header promises {} sections, but {} of them are missing",
                                   planes.size(), absent),
                       cut_short);
        }
        if (planes.empty() || absent > 0) planes = unlisted_planes(file.pages);
        if (is_whole) pieces_.clear();
        for (const TiffPlane& plane : planes)
            pieces_.push_back({named_file(&file, plane.file), plane.page});
        if (series.count == 1 && !series.has_channels && !is_whole) {
            const auto full = std::ranges::count(file.pages, false, &TiffPage::is_thumbnail);
            left_out_ +=
                static_cast<std::size_t>(std::max<std::ptrdiff_t>(full - std::ssize(planes), 0));
        }
        return is_whole;
    }

    static void unshift(Image& image) {
        const auto* stored = std::get_if<std::vector<std::uint16_t>>(&image.voxels);
        if (stored == nullptr) return;
        std::vector<std::int16_t> values(stored->size());
        std::ranges::transform(*stored, values.begin(), [](std::uint16_t v) {
            return static_cast<std::int16_t>(v - 32768);
        });
        image.voxels = std::move(values);
    }

    void note_series(const Image& image) {
        if (series_.count > 1 && input_.part().empty()) {
            notes_.push_back(
                {"images_left_out",
                 fmt::format(
                     "series {} of {} was read; for another, add its number to the path, as in /{}",
                     series_.number, series_.count, series_.number == 1 ? 2 : 1)});
        }
        if (left_out_ > 0) {
            notes_.push_back(
                {"images_left_out",
                 fmt::format("left out {} pages that are not part of the stack", left_out_),
                 left_out_});
        }
        if (series_.has_channels) notes_.push_back(first_channel_note());
        if (series_.lacks_z_spacing) {
            notes_.push_back(
                {"voxel_size_assumed",
                 fmt::format(
                     "it gives no spacing in z, so {:.6g} is used unless --voxel-size is given",
                     image.grid.spacing().z)});
        }
    }

    const Input& input_;
    std::list<File> files_;
    std::map<std::string, const File*> named_;
    std::vector<Piece> pieces_;
    std::size_t left_out_ = 0;
    TiffSeries series_;
    std::vector<Finding> notes_;
    std::unique_ptr<TiffFile> tiff_;
    const File* open_file_ = nullptr;
};

Scene read_tiff(const Input& input, const ReadOptions& options, Progress& progress) {
    return TiffStack(input).read(options.crop, progress);
}

}  // namespace

Format tiff_format() {
    return {.name = "TIFF stack",
            .extensions = {".tif", ".tiff", ".btf"},
            .kind = FormatKind::source,
            .recognises = is_tiff,
            .read = read_tiff,
            .reads_folders = true,
            .reads_parts = true};
}

}  // namespace tomomesh::io
