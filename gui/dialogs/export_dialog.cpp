#include <QClipboard>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QDir>
#include <QFontDatabase>
#include <QFormLayout>
#include <QGuiApplication>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSettings>
#include <QTemporaryDir>

#include "tomomesh/gui/dialogs/dialogs.hpp"
#include "tomomesh/gui/dialogs/files.hpp"
#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/widgets/widgets.hpp"
#include "tomomesh/io/format.hpp"

namespace tomomesh::gui {
namespace {

constexpr const char* old_gmsh = "Gmsh 2.2 (.msh)";

QString solver_title(const std::string& name) {
    for (const char* title : {"DOLFINx", "SMART", "STEPS", "MCell", "COMSOL"}) {
        if (text(name).compare(title, Qt::CaseInsensitive) == 0) return title;
    }
    return text(name);
}

bool solver_reads(const std::string& solver, const std::string& extension) {
    try {
        io::path_for({solver}, "mesh" + extension);
        return true;
    } catch (const UsageError&) {
        return false;
    }
}

struct ExportTrial {
    QString notes;
    QString loading;
};

/// Exports into a folder that is then removed, since only the writers know what they leave out.
ExportTrial try_export(const runner::Project& project, Export job, Progress& progress) {
    const QTemporaryDir folder;
    if (!folder.isValid())
        throw InputError(
            "the export could not be tried out, since no temporary folder could be made. Free some "
            "disk space.");
    job.path = folder.filePath(QFileInfo(job.path).fileName());
    const auto here = [&](const std::string& words) {
        return text(words).remove(folder.path() + "/");
    };
    try {
        const io::Delivery delivery = job.write(project, progress);
        QString notes = "Writes " + QDir(folder.path()).entryList(QDir::Files).join(", ") + ".";
        for (const Finding& finding : delivery.report.findings)
            notes += "\n• " + sentence(here(finding.message));
        if (delivery.report.findings.empty()) notes += " Nothing is left out.";
        return {notes, here(delivery.loading)};
    } catch (const Error& error) {
        throw InputError(here(error.what()).toStdString());
    }
}

class ExportDialog : public QDialog {
public:
    ExportDialog(QWidget& window, Document& document, Files& files)
        : QDialog(&window), document_(document), files_(files), tasks_([this](const Error& error) {
              show_trial({"This will not work: " + QString(error.what()), {}});
          }) {
        setAttribute(Qt::WA_DeleteOnClose);
        setWindowTitle("Export");
        solver_->setObjectName("export solver");
        format_->setObjectName("export format");
        unit_->setObjectName("export unit");
        notes_->setObjectName("export notes");
        loading_->setObjectName("export loading");
        solver_->addItem("Any program");
        for (const std::string& name : io::solver_names())
            solver_->addItem(solver_title(name), text(name));
        choose_by_data(solver_, QSettings().value("solver"));
        choose_by_data(own_unit_, text(document.scene().unit));
        path_->setText(QDir(QSettings().value("folder").toString())
                           .absoluteFilePath(QFileInfo(document.title()).baseName() + "_mesh"));
        lay_out();
        list_formats();

        connect(solver_, &QComboBox::currentIndexChanged, this, &ExportDialog::list_formats);
        connect(format_, &QComboBox::activated, this, &ExportDialog::follow_format);
        connect(path_, &QLineEdit::textChanged, this, &ExportDialog::follow_path);
        for (QComboBox* list : {own_unit_, unit_})
            connect(list, &QComboBox::currentIndexChanged, this, &ExportDialog::try_out);
        path_->setFocus();
    }

    void accept() override {
        const Export chosen = job();
        files_.confirm_writing(chosen.path, this, [this, chosen] {
            QSettings().setValue("solver", solver_->currentData());
            QDialog::accept();
            document_.export_mesh(chosen);
        });
    }

private:
    void lay_out() {
        notes_->setAlignment(Qt::AlignTop);
        notes_->setMinimumHeight(5 * fontMetrics().height());
        loading_->setReadOnly(true);
        loading_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
        loading_->setLineWrapMode(QPlainTextEdit::NoWrap);
        loading_->setPlaceholderText("The lines that load the file in a solver");
        QPushButton* browse = make_button("Browse…", [this] {
            files_.choose_output(this, job().path,
                                 [this](const QString& to) { path_->setText(to); });
        });
        copy_ = make_button("Copy the lines", [this] {
            QGuiApplication::clipboard()->setText(loading_->toPlainText());
        });
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
        buttons->addButton(copy_, QDialogButtonBox::ResetRole);
        for (QPushButton* other : {browse, copy_}) other->setAutoDefault(false);
        QPushButton* write = buttons->addButton("Export", QDialogButtonBox::AcceptRole);
        connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        auto* rows = new QFormLayout(this);
        rows->addRow("For", solver_);
        rows->addRow("Format", format_);
        rows->addRow("Lengths are in", own_unit_);
        rows->addRow("Convert them to", unit_);
        rows->addRow("File", make_row({path_, browse}));
        rows->addRow(notes_);
        rows->addRow(loading_);
        rows->addRow(buttons);
        write->setDefault(true);
        resize(660, 480);
    }

    std::string solver() const { return solver_->currentData().toString().toStdString(); }

    /// VTU comes first, as it holds everything; for a solver, that which it takes by default.
    void list_formats() {
        const bool has_volume = !document_.scene().volume.empty();
        format_->clear();
        for (const io::Format& format : io::formats()) {
            if (format.write == nullptr || format.kind == io::FormatKind::source ||
                (format.kind == io::FormatKind::volume && !has_volume && solver().empty()) ||
                !solver_reads(solver(), format.extensions.front()))
                continue;
            const QString extension = text(format.extensions.front());
            const bool loses = has_volume && format.kind == io::FormatKind::surface;
            format_->addItem(
                text(format.name) + (loses ? ", surface only (" : " (") + extension + ")",
                extension);
            if (extension == ".msh" && solver().empty()) format_->addItem(old_gmsh, extension);
        }
        const std::string usual =
            solver().empty() ? ".vtu" : io::path_for({solver()}, "mesh").extension().string();
        choose_by_data(format_, text(usual));
        unit_->setItemText(0, solver().empty() ? "leave them" : "what the solver needs");
        follow_format();
    }

    /// Of a format that can be written; empty for any other ending.
    QString typed_extension() const {
        for (const io::Format& format : io::formats()) {
            for (const std::string& extension : format.extensions) {
                if (format.write != nullptr &&
                    path_->text().endsWith(text(extension), Qt::CaseInsensitive))
                    return text(extension);
            }
        }
        return {};
    }

    void follow_format() {
        const QSignalBlocker quiet(path_);
        path_->setText(path_->text().chopped(typed_extension().size()) +
                       format_->currentData().toString());
        try_out();
    }

    void follow_path() {
        const int typed = format_->findData(typed_extension());
        if (typed >= 0 && typed_extension() != format_->currentData())
            format_->setCurrentIndex(typed);
        try_out();
    }

    Export job() const {
        const auto chosen = [](const QComboBox* list) {
            return list->currentData().toString().toStdString();
        };
        return {path_->text() + (typed_extension().isEmpty() ? text(chosen(format_)) : ""),
                {solver(), chosen(unit_), format_->currentText() == old_gmsh ? "2.2" : ""},
                chosen(own_unit_)};
    }

    void try_out() {
        tasks_.cancel();
        try {
            io::require_unit(job().target,
                             job().input_unit.empty() ? document_.scene().unit : job().input_unit);
        } catch (const InputError&) {
            return show_trial({"First say above which unit the lengths are in.", {}});
        }
        show_trial({"Trying it out…", {}});
        tasks_.add([this, job = job(), state = document_.state()](Progress& progress) {
            return [this, trial = try_export(*state, job, progress)] { show_trial(trial); };
        });
    }

    void show_trial(const ExportTrial& trial) {
        notes_->setText(trial.notes);
        loading_->setPlainText(trial.loading);
        copy_->setEnabled(!trial.loading.isEmpty());
    }

    Document& document_;
    Files& files_;
    QComboBox* solver_ = make_list();
    QComboBox* format_ = make_list();
    QComboBox* own_unit_ = make_unit_list("an unknown unit");
    QComboBox* unit_ = make_unit_list("");
    QLineEdit* path_ = new QLineEdit;
    QLabel* notes_ = make_label("");
    QPlainTextEdit* loading_ = new QPlainTextEdit;
    QPushButton* copy_ = nullptr;
    TaskQueue tasks_;
};

}  // namespace

void ask_to_export(QWidget& window, Document& document, Files& files) {
    (new ExportDialog(window, document, files))->open();
}

}  // namespace tomomesh::gui
