from django.urls import include, path

from bbfloor.editor.views import editing, setup, versions

_setup = [
    path("", setup.line, name="line"),
    path("roster/", setup.roster, name="roster"),
    path("pins/", setup.pins, name="pins"),
    path("tablets/", setup.add_tablet, name="add-tablet"),
    path("tablets/<int:pk>/remove/", setup.remove_tablet, name="remove-tablet"),
    path("start/", setup.start, name="start"),
]
_editing = [
    path("", editing.edit, name="edit"),
    path("check/", editing.check, name="check"),
    path("save/", editing.save, name="save"),
    path("route/", editing.route, name="route"),
    path("picture/", editing.picture, name="picture"),
    path("lineup/", editing.lineup, name="lineup"),
    path("versions/", versions.versions, name="versions"),
    path("publish/", versions.publish, name="publish"),
    path("discard/", versions.discard, name="discard"),
    path("call-off/", versions.call_off, name="call-off"),
]

app_name = "editor"
urlpatterns = [
    path("setup/", setup.home, name="home"),
    path("setup/sample/", setup.sample, name="sample"),
    path("setup/blank/", setup.blank, name="blank"),
    path("setup/lines/<line:code>/", include(_setup)),
    path("lines/<line:code>/edit/", include(_editing)),
]
