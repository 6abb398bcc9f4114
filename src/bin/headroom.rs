//! The command line.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Parser, Subcommand, ValueEnum};
use headroom::chart::{self, Caption};
use headroom::import::{self, Import, Importer, Settings};
use headroom::study::export::{json, table::Table, text};
use headroom::study::{Job, Request};

/// Network capacity and quality-of-service calculators.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the calculators; as JSON, with their inputs, outputs and presets
    List {
        #[arg(long, value_enum, default_value = "text")]
        format: ListFormat,
    },
    /// Run a link, such as 'erlang-b?n=17&a=10', or a whole URL
    Run {
        link: String,
        #[arg(long, value_enum, default_value = "text")]
        format: Format,
        /// A capture, a table, a workbook or JSON, for the calculators that take a file; - for standard input
        #[arg(long, value_name = "FILE")]
        trace: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum ListFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    Svg,
}

type Failure = Box<dyn std::error::Error>;

fn read_trace(path: &Path, settings: Settings) -> Result<Import, Failure> {
    let mut source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        import::check_size(file.metadata()?.len())?;
        Box::new(file)
    };
    let mut reader = Importer::new(settings);
    let mut buffer = vec![0; 1 << 16];
    loop {
        match source.read(&mut buffer)? {
            0 => return Ok(reader.finish()?),
            length => reader.push(&buffer[..length])?,
        }
    }
}

fn run(link: &str, format: Format, trace: Option<&Path>) -> Result<String, Failure> {
    let mut request = Request::parse(link)?;
    if let Some(path) = trace {
        let trace =
            read_trace(path, request.import_settings()?).map_err(|error| format!("{}: {error}", path.display()))?;
        request.values.load(Arc::new(trace));
    }
    let report = Job::new(request, format == Format::Svg).finish()?;
    if matches!(format, Format::Csv | Format::Svg) {
        report.notes.iter().for_each(|note| eprintln!("Note: {}", note.text));
    }
    Ok(match format {
        Format::Text => text::report(&report),
        Format::Json => format!("{:#}\n", json::report(&report)),
        Format::Csv => Table::of_report(&report).csv(),
        Format::Svg => {
            let charts = report.main_charts();
            if charts.is_empty() {
                return Err(format!("There is no chart to draw. {}", report.reading).into());
            }
            chart::svg(&charts, &Caption::of(&report))
        }
    })
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::List { format: ListFormat::Text } => Ok(text::list()),
        Command::List { format: ListFormat::Json } => Ok(format!("{:#}\n", json::list())),
        Command::Run { link, format, trace } => run(&link, format, trace.as_deref()),
    };
    match outcome.map(|output| io::stdout().write_all(output.as_bytes())) {
        Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("The output could not be written: {error}");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
