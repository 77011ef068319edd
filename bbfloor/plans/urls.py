from django.urls import path

from bbfloor.plans.views import planning_page, printout

app_name = "plans"
urlpatterns = [
    path("lines/<line:code>/plan/", planning_page, {"tab": "plan"}, "plan"),
    path("lines/<line:code>/routes/", planning_page, {"tab": "routes"}, "routes"),
    path("lines/<line:code>/routes/sheet/", printout, {"template": "plans/sheet.html"}, "sheet"),
    path("lines/<line:code>/routes/signs/", printout, {"template": "plans/signs.html"}, "signs"),
]
