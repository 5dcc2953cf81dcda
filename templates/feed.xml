<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{{ locale.language.tag }}">
  <id>{{ id("feed") }}</id>
  <title>{{ locale.say("watch-title") }} · {{ wording::subject(watch, locale) }}</title>
  <subtitle>{{ wording::trip(&watch.form(), locale) }}</subtitle>
  <updated>{{ self::timestamp(&updated_at()) }}</updated>
  <author><name>HyperHotel</name></author>
  <link rel="self" type="application/atom+xml" href="{{ page_link() }}/feed.atom"/>
  <link rel="alternate" type="text/html" href="{{ page_link() }}"/>
  {%- for notice in watch.notices.iter().rev() %}
  {%- let text = NoticeText::new(watch, notice, locale) %}
  <entry>
    <id>{{ id(notice.id) }}</id>
    <title>{{ text.title }}</title>
    <updated>{{ self::timestamp(notice.at) }}</updated>
    <link rel="alternate" type="text/html" href="{{ link_of(notice) }}"/>
    <content type="xhtml">
      <div xmlns="http://www.w3.org/1999/xhtml">{% for line in text.lines %}<p dir="auto">{{ line }}</p>{% endfor %}</div>
    </content>
  </entry>
  {%- endfor %}
</feed>
