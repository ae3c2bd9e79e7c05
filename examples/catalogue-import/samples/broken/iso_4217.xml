<?xml version="1.0" encoding="UTF-8"?>
<!-- Broken: scripts, in a file that is named for currencies. -->
<iso_15924_entries>
  <iso_15924_entry alpha_4_code="Thai" numeric_code="352" name="Thai" />
</iso_15924_entries>
