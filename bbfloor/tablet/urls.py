from django.urls import path
from django.views.generic import RedirectView

app_name = "tablet"
urlpatterns = [path("tablet/", RedirectView.as_view(pattern_name="people:sign-in"), name="start")]
