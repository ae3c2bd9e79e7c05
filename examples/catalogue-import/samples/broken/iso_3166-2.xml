<?xml version="1.0" encoding="UTF-8"?>
<!-- Broken: an ampersand that is not escaped. -->
<iso_3166_2_entries>
  <iso_3166_country code="GB">
    <iso_3166_subset type="Council area">
      <iso_3166_2_entry code="GB-FIF" name="Fife" />
      <iso_3166_2_entry code="GB-AGB" name="Argyll & Bute" />
    </iso_3166_subset>
  </iso_3166_country>
</iso_3166_2_entries>
