from django.urls import path

from bbfloor.dashboard import views

app_name = "dashboard"

LIVE, MANAGE = {"tab": "live"}, {"tab": "manage"}

urlpatterns = [
    path("lines/", views.plant, name="plant"),
    path("lines.json", views.plant_data, name="plant-data"),
    path("lines/<line:code>/", views.line_page, LIVE, name="line"),
    path("lines/<line:code>/live.json", views.line_details, LIVE, name="live-data"),
    path("lines/<line:code>/manage/", views.line_page, MANAGE, name="manage"),
    path("lines/<line:code>/manage.json", views.line_details, MANAGE, name="manage-data"),
    path("lines/<line:code>/replay/", views.replay, name="replay"),
    path("lines/<line:code>/replay.json", views.replay_frame, name="replay-frame"),
    path("lines/<line:code>/now.json", views.line_now, name="now"),
    path("lines/<line:code>/parts.json", views.buffer_parts, name="parts"),
    path("lines/<line:code>/act/", views.act, name="act"),
]
