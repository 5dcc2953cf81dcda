<?xml version="1.0" encoding="UTF-8"?>
<p:Disponibilidad xmlns:p="urn:posada:inventada" total="{{ count }}">
  {% for available in available_hotels %}
  {% let hotel = &available.hotel %}
  <p:Hotel clave="P-{{ hotel.place.id }}-{{ hotel.number }}" estrellas="{{ hotel.stars.unwrap_or(0) }}">
    <p:Nombre>{{ hotel.kind }} {{ hotel.title.replace(" ", "-") }}</p:Nombre>
    <p:Domicilio>{{ hotel.street }} {{ hotel.house_number }}</p:Domicilio>
    <p:Enlace>/hotel/{{ hotel.path() }}</p:Enlace>
    <p:Tarifa camas="{{ hotel.beds }}">${{ self::grouped(*available.total) }} por cuarto</p:Tarifa>
    {% if hotel.number % 3 == 0 %}<p:Cargos>Impuesto municipal a pagar en el hotel</p:Cargos>{% endif %}
  </p:Hotel>
  {% endfor %}
</p:Disponibilidad>
