from django.urls import path

from bbfloor.wall import views

app_name = "wall"
urlpatterns = [
    path("wall/", views.page, name="page"),
    path("wall/lines.json", views.lines, name="lines"),
    path("wall/<int:pk>/pairing/", views.new_code, name="pairing"),
]
