"""Reports, and the shift calendar that they go by."""

from django.urls import path

from bbfloor.api.reports import pattern, report, targets

_LINE = "lines/<line:code>"
urlpatterns = [
    path(f"{_LINE}/report/", report.ReportView.as_view(), name="report"),
    path(f"{_LINE}/report.csv", report.CsvView.as_view(), name="report-csv"),
    path(f"{_LINE}/report.xlsx", report.XlsxView.as_view(), name="report-xlsx"),
    path(f"{_LINE}/shifts/", targets.LineShiftsView.as_view(), name="line-shifts"),
    path(f"{_LINE}/targets/", targets.TargetsView.as_view(), name="targets"),
    path(f"{_LINE}/targets/<int:shift>/", targets.TargetView.as_view(), name="target"),
    path(f"{_LINE}/exceptions/", targets.ExceptionsView.as_view(), name="exceptions"),
    path(f"{_LINE}/exceptions/<int:pk>/", targets.ExceptionView.as_view(), name="exception"),
    path("shifts/", pattern.PatternView.as_view(), name="shifts"),
    path("shifts/usual/", pattern.UsualPatternView.as_view(), name="usual-shifts"),
    path("shifts/<int:pk>/", pattern.WeeklyShiftView.as_view(), name="shift"),
    path("site/", pattern.SiteView.as_view(), name="site"),
]
