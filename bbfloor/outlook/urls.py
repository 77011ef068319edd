from django.urls import path

from bbfloor.outlook import views

app_name = "outlook"
urlpatterns = [
    path("lines/<line:code>/forecast/", views.forecast, name="forecast"),
    path("lines/<line:code>/forecast/latest/", views.latest, name="latest"),
    path("lines/<line:code>/speeds/", views.speeds, name="speeds"),
]
