#include "tomomesh/gui/dialogs/files.hpp"

#include <QBuffer>
#include <QDateTime>
#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

#include "tomomesh/gui/dialogs/dialogs.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/format.hpp"

namespace tomomesh::gui {
namespace {

constexpr const char* project_filter = "tomomesh project (*.tomomesh)";
constexpr const char* recipe_filter = "Recipe (*.json)";

constexpr qsizetype most_recent_files = 10;
constexpr qsizetype longest_shown_filter = 50;  // characters; a longer one widens the dialog

QStringList patterns_of(const io::Format& format) {
    QStringList patterns;
    for (const std::string& extension : format.extensions) patterns << "*" + text(extension);
    return patterns;
}

QString filter_for(const io::Format& format) {
    return text(format.name).remove('(').remove(')') + " (" + patterns_of(format).join(' ') + ")";
}

QStringList input_filters(bool only_sources) {
    QStringList all{"*.gz"};
    QStringList filters;
    for (const io::Format& format : io::formats()) {
        if (format.read == nullptr || (only_sources && format.kind != io::FormatKind::source))
            continue;
        all << patterns_of(format);
        filters << filter_for(format);
    }
    if (!only_sources) {
        all << QString("*") + runner::project_extension;
        filters.prepend(project_filter);
    }
    filters.prepend("All known formats (" + all.join(' ') + ")");
    return filters << "All files (*)";
}

void add_to_recent(const QString& path) {
    QStringList paths = Files::recent();
    paths.prepend(QFileInfo(path).absoluteFilePath());
    paths.removeDuplicates();
    QSettings().setValue("recent", paths.mid(0, most_recent_files));
}

QMessageBox* make_question(QWidget* parent, const QString& question, const QString& detail,
                           QMessageBox::StandardButtons buttons) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, "tomomesh", question + "\n\n" + detail,
                                buttons, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    return box;
}

}  // namespace

Files::Files(Document& document, QWidget& window)
    : document_(document), window_(window), autosave_(document) {
    QObject::connect(&document, &Document::opened, &window, [](const QStringList& paths) {
        for (const QString& path : paths) add_to_recent(path);
    });
    QObject::connect(&document, &Document::saved, &window,
                     [&document] { add_to_recent(document.project_path()); });
}

QStringList Files::recent() {
    return QSettings().value("recent").toStringList();
}

QFileDialog* Files::ask_for_file(const QString& title, const QStringList& filters,
                                 QWidget* parent) {
    auto* dialog = new QFileDialog(parent != nullptr ? parent : &window_, title,
                                   QSettings().value("folder").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setOption(QFileDialog::HideNameFilterDetails,
                      filters.value(0).size() > longest_shown_filter);
    dialog->setNameFilters(filters);
    dialog->setFileMode(QFileDialog::ExistingFile);
    QObject::connect(dialog, &QFileDialog::filesSelected, [](const QStringList& paths) {
        QSettings().setValue("folder", QFileInfo(paths.value(0)).absolutePath());
    });
    // Shown once the caller has finished setting it up.
    QMetaObject::invokeMethod(dialog, [dialog] { dialog->open(); }, Qt::QueuedConnection);
    return dialog;
}

void Files::ask_to_write(const QString& title, const QString& filter, const Chosen& chosen) {
    QFileDialog* dialog = ask_for_file(title, {filter});
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setFileMode(QFileDialog::AnyFile);
    dialog->setDefaultSuffix(filter.section("(*.", 1).chopped(1));
    dialog->selectFile(QFileInfo(document_.title()).baseName() + "." + dialog->defaultSuffix());
    QObject::connect(dialog, &QFileDialog::fileSelected, chosen);
}

void Files::choose_output(QWidget* dialog, const QString& path, const Chosen& chosen) {
    QFileDialog* chooser = ask_for_file("Export to", {}, dialog);
    chooser->setAcceptMode(QFileDialog::AcceptSave);
    chooser->setFileMode(QFileDialog::AnyFile);
    chooser->setOption(QFileDialog::DontConfirmOverwrite);
    chooser->selectFile(path);
    QObject::connect(chooser, &QFileDialog::fileSelected, dialog, chosen);
}

void Files::confirm_writing(const QString& path, QWidget* dialog,
                            const std::function<void()>& then) {
    QSettings().setValue("folder", QFileInfo(path).absolutePath());
    if (!QFileInfo::exists(path)) return then();
    QMessageBox* box =
        make_question(dialog, "Replace this file?", path, QMessageBox::Yes | QMessageBox::Cancel);
    QObject::connect(box, &QDialog::finished, dialog, [then](int answer) {
        if (answer == QMessageBox::Yes) then();
    });
    box->open();
}

void Files::confirm_discarding(const std::function<void()>& then) {
    if (!document_.modified()) return then();
    QMessageBox* box =
        make_question(&window_, "Save your work on " + document_.title() + "?",
                      "A project keeps the scene and its history.",
                      QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
    QObject::connect(box, &QDialog::finished, &window_, [this, then](int answer) {
        if (answer == QMessageBox::Discard) then();
        if (answer != QMessageBox::Save) return;
        document_.cancel();
        save(then);
    });
    box->open();
}

void Files::offer_recovery() {
    const QString path = autosave_.abandoned();
    if (path.isEmpty()) return;
    const QString when = QFileInfo(path).lastModified().toString("d MMMM 'at' HH:mm");
    QMessageBox* box =
        make_question(&window_, "Recover your unsaved work?",
                      "tomomesh did not close properly. It kept a copy on " + when + ".",
                      QMessageBox::Yes | QMessageBox::Discard | QMessageBox::Cancel);
    box->button(QMessageBox::Yes)->setText("&Recover");
    box->button(QMessageBox::Discard)->setText("&Discard");
    box->button(QMessageBox::Cancel)->setText("&Later");
    QObject::connect(box, &QDialog::finished, &window_, [this, path](int answer) {
        if (answer == QMessageBox::Discard) QFile::remove(path);
        if (answer != QMessageBox::Yes) return;
        document_.cancel();
        autosave_.recover(path);
    });
    box->open();
}

void Files::open(const QStringList& paths, const io::ReadOptions& options) {
    confirm_discarding([=, this] { document_.open(paths, options); });
}

void Files::open_sample(bool membranes) {
    confirm_discarding([=, this] { document_.open_sample(membranes); });
}

void Files::choose_inputs(const io::ReadOptions& options) {
    QFileDialog* dialog = ask_for_file("Open", input_filters(false));
    dialog->setFileMode(QFileDialog::ExistingFiles);
    QObject::connect(dialog, &QFileDialog::filesSelected,
                     [this, options](const QStringList& paths) { open(paths, options); });
}

void Files::choose_folder() {
    QFileDialog* dialog = ask_for_file("Open a folder of slices, or a Zarr", {});
    dialog->setFileMode(QFileDialog::Directory);
    QObject::connect(dialog, &QFileDialog::fileSelected,
                     [this](const QString& path) { open({path}); });
}

void Files::choose_cropped() {
    ask_text(&window_, "Open part of an image",
             "The first and the last voxel, as x0,y0,z0,x1,y1,z1:", [this](const QString& typed) {
                 try {
                     const operations::Value block = operations::parse_value(
                         {.name = "crop", .type = operations::ParameterType::reals, .count = 6},
                         typed.toStdString());
                     choose_inputs({make_crop(std::get<std::vector<double>>(block))});
                 } catch (const Error& error) {
                     document_.report("Could not open", error);
                 }
             });
}

void Files::choose_tomogram() {
    QObject::connect(ask_for_file("Open a tomogram", input_filters(true)),
                     &QFileDialog::fileSelected, &document_, &Document::open_tomogram);
}

void Files::choose_recipe() {
    QObject::connect(ask_for_file("Run a recipe", {recipe_filter}), &QFileDialog::fileSelected,
                     &document_, &Document::run_recipe_file);
}

void Files::choose_attachment(operations::FileKind kind, const Chosen& chosen) {
    QFileDialog* dialog = kind == operations::FileKind::points
                              ? ask_for_file("Open a list of points",
                                             {"Points (*.csv *.tsv *.txt *.star)", "All files (*)"})
                              : ask_for_file("Add a file to the scene", input_filters(false));
    QObject::connect(dialog, &QFileDialog::fileSelected, &window_, chosen);
}

void Files::save(const std::function<void()>& then) {
    if (document_.project_path().isEmpty()) return save_as(then);
    document_.save(document_.project_path(), then);
}

void Files::save_as(const std::function<void()>& then) {
    ask_to_write("Save the project", project_filter,
                 [this, then](const QString& path) { document_.save(path, then); });
}

void Files::save_recipe() {
    ask_to_write("Save the recipe", recipe_filter,
                 [this](const QString& path) { document_.save_recipe(path); });
}

void Files::export_mesh() {
    ask_to_export(window_, document_, *this);
}

void Files::save_bytes(const QString& title, const QString& filter, const std::string& bytes) {
    ask_to_write(title, filter, [this, bytes](const QString& path) {
        try {
            io::write_atomically(QFile::encodeName(path).toStdString(), bytes);
            Q_EMIT document_.noticed({false, "Saved", path});
        } catch (const Error& error) {
            document_.report("Could not save", error);
        }
    });
}

void Files::save_picture(const QImage& picture) {
    QBuffer png;
    picture.save(&png, "PNG");
    save_bytes("Save the picture", "PNG image (*.png)", png.data().toStdString());
}

void Files::save_table(const std::string& csv) {
    save_bytes("Export the table", "Table (*.csv)", csv);
}

}  // namespace tomomesh::gui
