"""Every format that is read, in the order in which they are tried.

A new format is its reader and a line here. What matches no line is read as a plain table,
or else searched for named series.
"""

from typing import TypeVar

from workspace.readers import (
    agepro_input,
    asar,
    frasyr,
    html_tables,
    ices,
    ices_upload,
    lookalikes,
    lowestoft,
    lowestoft_files,
    ram,
    sms,
    stock_file,
    stock_smart,
)
from workspace.readers.format_kinds import (
    Companion,
    Database,
    FileSet,
    GridFormat,
    Markup,
    RIndex,
    RModel,
    RunFolder,
    TableFormat,
    TextFormat,
)
from workspace.readers.named import asap_report, casal2
from workspace.readers.r import (
    asap,
    asap_errors,
    bam,
    flsam,
    flsr,
    flstock,
    nft_vpa,
    sam,
    sam_retro,
    wham,
)
from workspace.readers.stock_synthesis import posteriors, r4ss, report, summary, time_series
from workspace.readers.surveys import fleets, flindices, rct3
from workspace.readers.surveys.table import is_survey_table, read_survey_table
from workspace.readers.tables import spreads
from workspace.readers.taf.assessment import read_folders
from workspace.readers.taf.tables import (
    is_lone_table,
    is_taf_table,
    refuse_lone_table,
    without_working_files,
)

FORMATS = (
    FileSet(is_taf_table, read_folders),
    FileSet(lowestoft_files.is_lowestoft, lowestoft.read_sets, lowestoft_files.listed_by),
    Companion(posteriors.is_posteriors, posteriors.with_posteriors, posteriors.name_beside),
    Companion(asap_errors.is_std, asap_errors.with_std, asap_errors.std_beside),
    Companion(asap_errors.is_bsn, asap_errors.with_bsn, asap_errors.bsn_beside),
    RunFolder(report.without_run_files),
    RunFolder(without_working_files),
    RunFolder(asap_report.without_text_reports),
    Database(ram.SERIES, ram.TABLES, ram.read_database, ram.database_in),
    TextFormat(agepro_input.is_agepro_input, agepro_input.refuse_agepro_input),
    TextFormat(stock_file.is_stock_file, stock_file.read_stock_file),
    TextFormat(summary.is_summary, summary.read_summary),
    TextFormat(report.is_report, report.read_report),
    TextFormat(posteriors.holds_posteriors, posteriors.read_posteriors),
    TextFormat(ices_upload.is_upload_xml, ices_upload.read_upload_xml),
    TextFormat(sms.is_summary_table, sms.read_summary_table),
    TextFormat(fleets.is_fleet_file, fleets.read_fleet_file),
    TextFormat(rct3.is_rct3_input, rct3.read_rct3_input),
    Markup(html_tables.is_html, html_tables.html_cells),
    TextFormat(asap_report.is_asap_report, asap_report.read_asap_report),
    TextFormat(casal2.is_casal2, casal2.read_casal2),
    TextFormat(lookalikes.is_other_text, lookalikes.refuse_other_text),
    RIndex(flindices.is_flindex, flindices.read_flindex),
    RModel("FLSAM fit", flsam.is_flsam, flsam.read_flsam, partial=True),
    RModel("FLSAM fit", flsam.is_flsam_retro, flsam.read_flsam_retro, partial=True),
    RModel("FLSR", flsr.is_flsr, flsr.read_flsr, partial=True),
    RModel("FLStock", flstock.is_flstock, flstock.read_flstock),
    RModel("SAM fit", sam.is_sam_fit, sam.read_sam_fit),
    RModel("SAM fit", sam_retro.is_sam_retro, sam_retro.read_sam_retro),
    RModel("r4ss output", r4ss.is_r4ss, r4ss.read_r4ss),
    RModel("ASAP output", asap.is_asap, asap.read_asap),
    RModel("BAM output", bam.is_bam, bam.read_bam),
    RModel("WHAM fit", wham.is_wham, wham.read_wham),
    RModel("NOAA VPA output", nft_vpa.is_vpa, nft_vpa.read_vpa),
    RModel("frasyr VPA", frasyr.is_vpa_result, frasyr.read_vpa_result),
    GridFormat(frasyr.is_vpa_table, frasyr.read_vpa_table),
    GridFormat(stock_smart.is_web_export, stock_smart.read_web_export),
    GridFormat(ices_upload.is_template, ices_upload.read_template),
    TableFormat(asar.is_converted_output, asar.read_converted_output, takes_columns=True),
    TableFormat(is_lone_table, refuse_lone_table),
    TableFormat(sms.is_summary_at_age, sms.read_summary_at_age),
    TableFormat(sms.is_raw_summary, sms.read_raw_summary),
    TableFormat(ices.is_sag, ices.read_sag, takes_columns=True),
    TableFormat(stock_smart.is_long_export, stock_smart.read_long_export, takes_columns=True),
    TableFormat(is_survey_table, read_survey_table),
    TableFormat(ram.is_series_view, ram.read_series_view),
    TableFormat(time_series.is_time_series, time_series.read_time_series),
    TableFormat(spreads.is_spreads, spreads.read_spreads),
)
Kind = TypeVar("Kind")


def formats(kind: type[Kind]) -> list[Kind]:
    """The lines of one kind."""
    return [each for each in FORMATS if isinstance(each, kind)]


def worth_reading(names: list[str]) -> list[str]:
    """Of the files in a folder or archive, those that are not a model's inputs and logs."""
    for folder in formats(RunFolder):
        names = folder.wanted(names)
    return names
