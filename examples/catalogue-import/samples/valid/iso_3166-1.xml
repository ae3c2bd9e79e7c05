<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE iso_3166_entries [
  <!ELEMENT iso_3166_entries (iso_3166_entry+, iso_3166_3_entry*)>
]>
<iso_3166_entries>
  <iso_3166_entry alpha_2_code="NZ" alpha_3_code="NZL" numeric_code="554" name="New Zealand" />
  <iso_3166_entry alpha_2_code="BR" alpha_3_code="BRA" numeric_code="076" name="Brazil"
    official_name="Federative Republic of Brazil" />
  <iso_3166_entry alpha_2_code="CI" alpha_3_code="CIV" numeric_code="384" name="Côte d’Ivoire" />
  <iso_3166_entry alpha_2_code="TT" alpha_3_code="TTO" numeric_code="780" name="Trinidad &amp; Tobago" />
  <iso_3166_entry alpha_2_code="VN" alpha_3_code="VNM" numeric_code="704" name="Viet Nam"
    common_name="Vietnam" />
  <!-- Withdrawn, and so not imported. -->
  <iso_3166_3_entry alpha_4_code="ZRCD" alpha_3_code="ZAR" date_withdrawn="1997" names="Zaire" />
</iso_3166_entries>
