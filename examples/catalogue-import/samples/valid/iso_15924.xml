<?xml version="1.0" encoding="UTF-8"?>
<iso_15924_entries>
  <iso_15924_entry alpha_4_code="Latn" numeric_code="215" name="Latin" />
  <iso_15924_entry alpha_4_code="Grek" numeric_code="200" name="Greek" />
  <iso_15924_entry alpha_4_code="Egyp" numeric_code="050" name="Egyptian hieroglyphs" />
</iso_15924_entries>
