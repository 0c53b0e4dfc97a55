from django.urls import path

from tsr.demo import telephone

urlpatterns = [path("demo/telephone", telephone.listen, name="demo-telephone")]
