<?xml version="1.0" encoding="UTF-8"?>
<!-- Broken: no kind has this file name. -->
<planets>
  <planet name="Mars" />
</planets>
