<!-- Structure reads our types by reflection, so a trimmed application must keep every member of the types that it uses. -->
<linker>
  <assembly fullname="OpRisk">
    <type fullname="OpRisk.*" preserve="all" required="false" />
  </assembly>
</linker>
