"""The supervisor's addresses. Each group keeps the namespace that it was released under."""

from django.urls import include, path

from bbfloor.dashboard import duties, forecast, skills, trace, views
from bbfloor.dashboard.alerts import views as alerts
from bbfloor.dashboard.reports import views as reports
from bbfloor.dashboard.wall import views as wall
from bbfloor.dashboard.whatif.views import planning_page, printout

LIVE, MANAGE = {"tab": "live"}, {"tab": "manage"}

_live = [
    path("lines/", views.plant, name="plant"),
    path("lines.json", views.plant_data, name="plant-data"),
    path("lines/<line:code>/", views.line_page, LIVE, name="line"),
    path("lines/<line:code>/live.json", views.line_details, LIVE, name="live-data"),
    path("lines/<line:code>/manage/", views.line_page, MANAGE, name="manage"),
    path("lines/<line:code>/manage.json", views.line_details, MANAGE, name="manage-data"),
    path("lines/<line:code>/skills/", skills.page, name="skills"),
    path("lines/<line:code>/replay/", views.replay, name="replay"),
    path("lines/<line:code>/replay.json", views.replay_frame, name="replay-frame"),
    path("lines/<line:code>/status.json", views.line_status, name="status"),
    path("lines/<line:code>/now.json", views.line_now, name="now"),
    path("lines/<line:code>/parts.json", views.buffer_parts, name="parts"),
    path("lines/<line:code>/act/", views.act, name="act"),
    path("lines/<line:code>/temporary/", duties.add_temporary, name="temporary"),
    path("lines/<line:code>/pin/", duties.reset_pin, name="pin"),
    path("lines/<line:code>/note/", duties.leave_note, name="note"),
    path("lines/<line:code>/note/remove/", duties.remove_note, name="remove-note"),
]
_alerts = [
    path("lines/<line:code>/advice.json", alerts.alerts, name="alerts"),
    path("lines/<line:code>/advice/remedy/", alerts.remedy, name="remedy"),
]
_wall = [
    path("wall/", wall.page, name="page"),
    path("wall/lines.json", wall.lines, name="lines"),
    path("wall/<int:pk>/pairing/", wall.new_code, name="pairing"),
]
_forecast = [
    path("lines/<line:code>/forecast/", forecast.forecast, name="forecast"),
    path("lines/<line:code>/forecast/latest/", forecast.latest, name="latest"),
    path("lines/<line:code>/speeds/", forecast.speeds, name="speeds"),
]
_whatif = [
    path("lines/<line:code>/plan/", planning_page, {"tab": "plan"}, "plan"),
    path("lines/<line:code>/advice/", planning_page, {"tab": "advice"}, "advice"),
    path("lines/<line:code>/routes/", planning_page, {"tab": "routes"}, "routes"),
    path("lines/<line:code>/routes/sheet/", printout, {"name": "sheet"}, "sheet"),
    path("lines/<line:code>/routes/signs/", printout, {"name": "signs"}, "signs"),
]
_reports = [path("lines/<line:code>/report/", reports.page, name="report")]
_trace = [
    path("lines/<line:code>/trace/", trace.trace, name="trace"),
    path("lines/<line:code>/labels/", trace.labels, name="labels"),
    path("lines/<line:code>/badges/", trace.badges, name="badges"),
    path("tablet/<int:pk>/label/", trace.tablet_label, name="tablet-label"),
]

urlpatterns = [
    path("", include((_live, "dashboard"))),
    path("", include((_alerts, "advice"))),
    path("", include((_wall, "wall"))),
    path("", include((_forecast, "outlook"))),
    path("", include((_whatif, "plans"))),
    path("", include((_reports, "reports"))),
    path("", include((_trace, "tracing"))),
]
