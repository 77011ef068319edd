from django.urls import path

from bbfloor.demo import views

app_name = "demo"
urlpatterns = [
    path("", views.guide, name="guide"),
    path("sign-in/<slug:secret>/", views.sign_in, name="sign-in"),
    path("take-over/<int:worker_id>/", views.take_over, name="take-over"),
    path("defect/", views.cause_defect, name="defect"),
    path("handoff/", views.switch_handoff, name="handoff"),
]
