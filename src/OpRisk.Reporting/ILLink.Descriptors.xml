<!-- The record is read and written by reflection, and may name any of the core's types, so trimming must leave these whole. -->
<linker>
  <assembly fullname="OpRisk" preserve="all" />
  <assembly fullname="OpRisk.Reporting">
    <type fullname="OpRisk.Reporting.*" preserve="all" required="false" />
  </assembly>
</linker>
