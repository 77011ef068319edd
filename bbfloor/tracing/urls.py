from django.urls import path

from bbfloor.tracing import views

app_name = "tracing"
urlpatterns = [
    path("lines/<line:code>/trace/", views.trace, name="trace"),
    path("lines/<line:code>/labels/", views.labels, name="labels"),
    path("lines/<line:code>/badges/", views.badges, name="badges"),
    path("tablet/<int:pk>/label/", views.tablet_label, name="tablet-label"),
]
