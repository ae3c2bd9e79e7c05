<?xml version="1.0" encoding="UTF-8"?>
<!-- Broken: declared as UTF-8, but saved as Latin-1. -->
<iso_639_3_entries>
  <iso_639_3_entry id="vro" status="Active" scope="I" type="L" reference_name="Võro" name="Võro" />
</iso_639_3_entries>
