<?xml version="1.0" encoding="UTF-8"?>
<iso_3166_2_entries>
  <iso_3166_country code="NZ">
    <iso_3166_subset type="Region">
      <iso_3166_2_entry code="NZ-AUK" name="Auckland" />
      <iso_3166_2_entry code="NZ-MWT" name="Manawatū-Whanganui" />
    </iso_3166_subset>
  </iso_3166_country>
  <iso_3166_country code="ES">
    <iso_3166_subset type="Autonomous community">
      <iso_3166_2_entry code="ES-AN" name="Andalucía" />
    </iso_3166_subset>
    <iso_3166_subset type="Province">
      <iso_3166_2_entry code="ES-CA" name="Cádiz" parent="AN" />
      <iso_3166_2_entry code="ES-MA" name="Málaga" parent="AN" />
    </iso_3166_subset>
  </iso_3166_country>
</iso_3166_2_entries>
