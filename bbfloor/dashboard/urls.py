from django.urls import path
from django.views.generic import TemplateView

app_name = "dashboard"
urlpatterns = [path("lines/", TemplateView.as_view(template_name="base.html"), name="plant")]
