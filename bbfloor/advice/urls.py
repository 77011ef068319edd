from django.urls import path

from bbfloor.advice import views

app_name = "advice"
urlpatterns = [
    path("lines/<line:code>/advice.json", views.alerts, name="alerts"),
    path("lines/<line:code>/advice/remedy/", views.remedy, name="remedy"),
]
