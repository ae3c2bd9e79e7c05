<?xml version="1.0" encoding="UTF-8"?>
<!-- Broken: one good entry, then bad codes, a missing name, a duplicate and a misspelt element. -->
<iso_3166_entries>
  <iso_3166_entry alpha_2_code="PE" alpha_3_code="PER" numeric_code="604" name="Peru" />
  <iso_3166_entry alpha_2_code="be" alpha_3_code="BEL" numeric_code="56" name="Belgium" />
  <iso_3166_entry alpha_2_code="KE" alpha_3_code="KEN" numeric_code="404" />
  <iso_3166_entry alpha_2_code="PE" alpha_3_code="PRT" numeric_code="620" name="Portugal" />
  <iso_3166_entyr alpha_2_code="FJ" alpha_3_code="FJI" numeric_code="242" name="Fiji" />
</iso_3166_entries>
