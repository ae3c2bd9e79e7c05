<?xml version="1.0" encoding="UTF-8"?>
<iso_4217_entries>
  <iso_4217_entry letter_code="EUR" numeric_code="978" currency_name="Euro" />
  <iso_4217_entry letter_code="NZD" numeric_code="554" currency_name="New Zealand Dollar" />
  <iso_4217_entry letter_code="AUD" numeric_code="036" currency_name="Australian Dollar" />
  <iso_4217_entry letter_code="TOP" numeric_code="776" currency_name="Pa’anga" />
  <!-- Historic, and so not imported. -->
  <historic_iso_4217_entry letter_code="ESP" currency_name="Peseta" date_withdrawn="2002-03" />
</iso_4217_entries>
