from django.urls import path

from register.accounts import views

urlpatterns = [
    path("sign-in", views.SignIn.as_view(), name="sign-in"),
    path("sign-out", views.SignOut.as_view(), name="sign-out"),
    path("password", views.change_password, name="change-password"),
    path("password/<slug:uidb64>/<slug:token>", views.SetPassword.as_view(), name="set-password"),
]
