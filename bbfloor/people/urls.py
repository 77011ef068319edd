from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from bbfloor.people import views
from bbfloor.people.forms import SignInForm

app_name = "people"
urlpatterns = [
    path(
        "sign-in/",
        auth.LoginView.as_view(template_name="people/sign_in.html", form_class=SignInForm),
        name="sign-in",
    ),
    path("first-admin/<slug:secret>/", views.first_admin, name="first-admin"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path(
        "password/",
        auth.PasswordChangeView.as_view(
            template_name="people/password.html", success_url=reverse_lazy("home")
        ),
        name="password",
    ),
]
