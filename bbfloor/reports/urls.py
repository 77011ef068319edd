from django.urls import path

from bbfloor.reports import views

app_name = "reports"
urlpatterns = [path("lines/<line:code>/report/", views.report, name="report")]
